//! Results as text, HTML, LaTeX, SVG, xlsx and CSV.

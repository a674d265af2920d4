//! The standard library's source. evcxr asks rust-analyzer for the type of each variable, and
//! without that source it cannot tell what `?` or `+` gives.

use super::toolchain::{Toolchain, find_program};
use crate::system;
use lifesheet::{Error, Result};
use std::fs;
use std::path::{Path, PathBuf};

const CRATES: [&str; 3] = ["core", "alloc", "std"];

/// Returns the folder of the source: the toolchain's own, or else a copy taken from its
/// documentation, which a usual install of Rust has. Only without either is the toolchain changed.
pub(super) fn provide(folder: &Path, toolchain: &Toolchain) -> Result<PathBuf> {
    let own = toolchain.sysroot.join("lib/rustlib/src/rust/library");
    let pages = toolchain.sysroot.join("share/doc/rust/html/src");
    if !own.is_dir() && CRATES.iter().all(|name| pages.join(name).is_dir()) {
        return copy_from_pages(&pages, &folder.join("std"), &toolchain.version);
    }
    let missing =
        "the kernel needs the standard library's source; run `rustup component add rust-src`";
    if !own.is_dir() {
        let rustup = find_program("rustup").ok_or_else(|| Error::invalid(missing))?;
        system::run(toolchain.command(&rustup).args(["component", "add", "rust-src"]), missing)?;
    }
    Ok(own)
}

fn copy_from_pages(pages: &Path, copy: &Path, version: &str) -> Result<PathBuf> {
    let stamp = copy.join("version.txt");
    if !fs::read_to_string(&stamp).is_ok_and(|copied| copied == version) {
        system::remove_folder(copy)?;
        for name in CRATES {
            for page in system::files_under(&pages.join(name))? {
                let path = pages.join(name).join(&page);
                let html = fs::read_to_string(&path).map_err(system::cannot("read", &path))?;
                system::write(
                    &copy.join(name).join("src").join(page.with_extension("")),
                    listing(&html),
                )?;
            }
        }
        system::write(&stamp, version)?;
    }
    Ok(copy.to_owned())
}

/// The code on one of rustdoc's source pages, without its line numbers.
fn listing(html: &str) -> String {
    let code = html.split_once(r#"<pre class="rust">"#).map_or("", |(_, rest)| rest);
    let code = code.rsplit_once("</pre>").map_or(code, |(code, _)| code);
    let pieces = code.split('<').filter_map(|piece| piece.split_once('>'));
    let text: String =
        pieces.filter(|(tag, _)| !tag.contains("data-nosnippet")).map(|(_, text)| text).collect();
    text.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&")
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_page_gives_back_its_code() {
        let page = r#"<h1>a.rs</h1><pre class="rust"><code><a href=#1 id=1 data-nosnippet>1</a><span class="kw">type </span>A = &amp;B&lt;C&gt;;</code></pre>"#;
        assert_eq!(super::listing(page), "type A = &B<C>;");
    }
}

//! The inner loops. Their contiguous forms have no branch or bounds check, so that they vectorise.

const LANES: usize = 8;

/// The sum of the products of every `step`th pair.
#[inline(always)]
pub(super) fn dot(a: &[f64], b: &[f64], step: usize) -> f64 {
    if step > 1 {
        return a.iter().zip(b).step_by(step).fold(0.0, |sum, (a, b)| sum + a * b);
    }
    let ((a_blocks, a_rest), (b_blocks, b_rest)) =
        (a.as_chunks::<LANES>(), b[..a.len()].as_chunks::<LANES>());
    // The compiler may not reorder one running sum, so each lane keeps its own.
    let mut sums = [0.0; LANES];
    for (a, b) in a_blocks.iter().zip(b_blocks) {
        for ((sum, a), b) in sums.iter_mut().zip(a).zip(b) {
            *sum += a * b;
        }
    }
    a_rest.iter().zip(b_rest).fold(sums.iter().sum(), |sum, (a, b)| sum + a * b)
}

/// Adds a multiple of every `step`th term to its total.
#[inline(always)]
pub(super) fn add(totals: &mut [f64], weight: f64, terms: &[f64], step: usize) {
    let pairs = totals.iter_mut().zip(terms);
    if step > 1 {
        pairs.step_by(step).for_each(|(total, term)| *total += weight * term);
    } else {
        pairs.for_each(|(total, term)| *total += weight * term);
    }
}

/// The sum of the products of three.
#[inline(always)]
pub(super) fn dot_of_three(a: &[f64], b: &[f64], c: &[f64]) -> f64 {
    let [(a_blocks, a_rest), (b_blocks, b_rest), (c_blocks, c_rest)] =
        [a, &b[..a.len()], &c[..a.len()]].map(<[f64]>::as_chunks::<LANES>);
    let mut sums = [0.0; LANES];
    for ((a, b), c) in a_blocks.iter().zip(b_blocks).zip(c_blocks) {
        for (((sum, a), b), c) in sums.iter_mut().zip(a).zip(b).zip(c) {
            *sum += a * b * c;
        }
    }
    a_rest
        .iter()
        .zip(b_rest)
        .zip(c_rest)
        .fold(sums.iter().sum(), |sum, ((a, b), c)| sum + a * b * c)
}

/// Adds a multiple of each product to its total.
#[inline(always)]
pub(super) fn add_products(totals: &mut [f64], weight: f64, a: &[f64], b: &[f64]) {
    totals.iter_mut().zip(a).zip(b).for_each(|((total, a), b)| *total += weight * a * b);
}

/// Fills `numbers`, which is one longer than `factors`, with 1 and their running products.
#[inline(always)]
pub(super) fn running_products(numbers: &mut [f64], factors: &[f64]) {
    let Some((first, numbers)) = numbers.split_first_mut() else { return };
    *first = 1.0;
    let ((blocks, rest), (factors, last_factors)) =
        (numbers.as_chunks_mut::<4>(), factors.as_chunks::<4>());
    // Only one product in four waits for the one before.
    let mut number = 1.0;
    for (block, [a, b, c, d]) in blocks.iter_mut().zip(factors) {
        *block = [*a, a * b, a * b * c, a * b * (c * d)].map(|product| number * product);
        number = block[3];
    }
    for (next, factor) in rest.iter_mut().zip(last_factors) {
        number *= factor;
        *next = number;
    }
}

//! Automatic hinting: bends the pixel grid a little so that its lines meet the edges of strokes.
//!
//! On an even grid, a stroke 1.4 pixels thick comes out one or two pixels thick by the luck of its
//! position. On a fitted grid, equal strokes come out equal.

/// The cost of making a pixel wider or narrower, against a gain of 1 for an edge as long as the cell.
const STRETCH_COST: f32 = 0.5;
/// The cost of moving a line by a whole pixel, in the same unit.
const SHIFT_COST: f32 = 0.06;
/// The farthest that a line moves, in pixels.
const MAX_SHIFT: f32 = 0.7;

/// One possible place for a grid line, with the best way of reaching it.
struct Candidate {
    position: usize,
    score: f32,
    previous: usize,
}

/// Chooses the `pixels + 1` lines that divide one axis of a master into pixels.
///
/// `edges` holds, for each place where a line could lie, how much outline runs along it.
pub(crate) fn fit(edges: &[f32], pixels: usize) -> Vec<usize> {
    let length = edges.len() - 1;
    let pitch = length as f32 / pixels as f32;

    let mut lines = vec![vec![Candidate { position: 0, score: 0.0, previous: 0 }]];
    for line in 1..=pixels {
        let even = line as f32 * pitch;
        let reach = if line == pixels { 0.0 } else { MAX_SHIFT * pitch };
        let candidates: Vec<Candidate> = ((even - reach).round() as usize..=(even + reach).round() as usize)
            .map(|position| {
                let shift = (position as f32 - even) / pitch;
                let (previous, score) = best_predecessor(&lines[line - 1], position, pitch);
                Candidate { position, score: score + edges[position] - SHIFT_COST * shift * shift, previous }
            })
            .collect();
        lines.push(candidates);
    }

    let mut positions = vec![0; pixels + 1];
    let mut chosen = 0;
    for (position, candidates) in positions.iter_mut().zip(&lines).rev() {
        *position = candidates[chosen].position;
        chosen = candidates[chosen].previous;
    }
    positions
}

fn best_predecessor(candidates: &[Candidate], position: usize, pitch: f32) -> (usize, f32) {
    let mut best = (0, f32::NEG_INFINITY);
    for (index, candidate) in candidates.iter().take_while(|before| before.position < position).enumerate() {
        let size = (position - candidate.position) as f32 / pitch;
        // Dividing by the size makes halving a pixel cost as much as doubling it.
        let score = candidate.score - STRETCH_COST * (size - 1.0) * (size - 1.0) / size;
        if score > best.1 {
            best = (index, score);
        }
    }
    best
}

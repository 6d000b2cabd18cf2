//! A long table, read a block at a time on all threads.

use super::rows::Rows;
use super::{dialect, quoted, ragged};
use crate::error::{Place, Result};
use crate::input::text::{self, TextFile};
use crate::{limits, memory, parallel};
use rayon::prelude::*;

/// A file's text in blocks of whole records.
pub struct Blocks<'a> {
    pub file: &'a mut TextFile,
    pub carried: String,
}

impl Blocks<'_> {
    pub fn next(&mut self) -> Result<Option<String>> {
        let Some(mut block) = self.file.next_block()? else { return Ok(None) };
        block.insert_str(0, &self.carried);
        (block, self.carried) = quoted::unfold(block, self.file.is_spent());
        Ok(Some(block))
    }
}

/// While one block is parsed, the one before it is stored and the one after it is read.
pub fn read_rows(first: String, mut blocks: Blocks, layout: &dialect::Layout) -> Result<Rows> {
    let (mut all, mut skip, mut parsed) =
        (Rows::starting_at(layout.first_line), layout.first_byte, Vec::new());
    let (mut next, mut cells, head) = (Some(first), 0.0, blocks.file.head.clone());
    // With room to spare, which costs nothing until it is touched. Growing would move or fault every page.
    let expected = next.as_ref().map_or(0.0, |first| text::line_count(first) as f64 / first.len() as f64)
        * layout.width as f64;
    _ = all.values.try_reserve_exact(
        ((expected.min(1.0) * 1.5 * blocks.file.size as f64) as usize).min(limits::GRID_NODES.most),
    );
    memory::prefer_large_pages(&mut all.values);
    let mut store = |parsed: Vec<Rows>| {
        parsed.into_iter().for_each(|rows| all.append(rows));
        all.too_long
            .map_or(Ok(()), |(line, cells)| Err(ragged(cells, layout.width).at(&Place::line(&head, line))))
    };
    while let Some(block) = next {
        let added = text::line_count(&block) as f64 * layout.width as f64;
        cells += added;
        let padding =
            limits::Limit::cells_for(block.len()).check(added, "give every row as many cells as the others");
        limits::GRID_NODES
            .check(cells, "split or thin the table")
            .and(padding)
            .map_err(|error| error.at(&Place::line(&head, 0)))?;
        let (pieces, earlier) = (text::pieces(&block[std::mem::take(&mut skip)..]), parsed);
        let parse =
            || pieces.into_par_iter().with_max_len(1).map(|piece| Rows::parse(piece, layout)).collect();
        let (stored, (read, fresh)) =
            parallel::join(|| store(earlier), || parallel::join(|| blocks.next(), parse));
        stored?;
        (next, parsed) = (read?, fresh);
    }
    store(parsed)?;
    Ok(all)
}

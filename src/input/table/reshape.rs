//! Rows and columns taken out of a table, with all that refers to them.

use super::Table;

impl Table {
    pub(super) fn remove_row(&mut self, row: usize) {
        let (start, width) = (row * self.width, self.width);
        self.values.drain(start..start + width);
        self.lines.remove(row);
        self.reading.rows_skipped += 1;
        self.move_cells(|cell| {
            if cell < start { Some(cell) } else { cell.checked_sub(width).filter(|&own| own >= start) }
        });
    }

    /// Only these, in this order.
    pub fn keep_columns(&mut self, kept: &[usize]) {
        let mut places = vec![None; self.width];
        kept.iter().enumerate().for_each(|(place, &column)| places[column] = Some(place));
        let width = std::mem::replace(&mut self.width, kept.len());
        self.values =
            self.values.chunks(width).flat_map(|row| kept.iter().map(|&column| row[column])).collect();
        self.move_cells(|cell| Some(cell / width * kept.len() + places[cell % width]?));
        if !self.headings.is_empty() {
            self.headings =
                kept.iter().map(|&own| self.headings.get(own).cloned().unwrap_or_default()).collect();
        }
        self.over = kept.iter().map(|&own| self.over.get(own).cloned().unwrap_or_default()).collect();
        self.notes.retain_mut(|note| {
            let under = || (0..kept.len()).filter(|&place| note.columns.contains(&kept[place]));
            let Some((first, last)) = under().min().zip(under().max()) else { return false };
            note.columns = first..if note.columns.end > width { usize::MAX } else { last + 1 };
            true
        });
        self.shortest.0 = kept.iter().filter(|&&column| column < self.shortest.0).count();
        self.origins = kept.iter().map(|&column| self.origin(column)).collect();
    }

    /// Gives the texts and the typed cells their new indices.
    fn move_cells(&mut self, to: impl Fn(usize) -> Option<usize>) {
        self.texts = self.texts.drain(..).filter_map(|(cell, text)| Some((to(cell)?, text))).collect();
        self.texts.sort_by_key(|text| text.0);
        self.typed = self.typed.iter().filter_map(|&cell| to(cell)).collect();
        self.typed.sort_unstable();
    }
}

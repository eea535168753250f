//! Where chunks end.

/// Cuts a slice into a power of two of cells whose lengths differ by one at most, so that runs
/// which fill the cells merge in a perfectly balanced tree at any length.
pub struct Grid {
    cells: usize,
    /// A cell's exact length is `whole + fraction / cells`.
    whole: usize,
    fraction: usize,
    /// The exact end of the current cell is `end + carry / cells`.
    end: usize,
    carry: usize,
}

impl Grid {
    /// The coarsest grid over `len` elements with no cell longer than `max_cell`, which is 2 or
    /// more.
    #[inline]
    pub fn new(len: usize, max_cell: usize) -> Grid {
        let cells = len.div_ceil(max_cell).next_power_of_two();
        Grid { cells, whole: len >> cells.ilog2(), fraction: len & (cells - 1), end: 0, carry: 0 }
    }

    /// The end of the cell that holds `position`. Positions must not go back.
    #[inline]
    pub fn cell_end(&mut self, position: usize) -> usize {
        while self.end <= position {
            self.carry += self.fraction;
            self.end += self.whole + usize::from(self.carry >= self.cells);
            self.carry &= self.cells - 1;
        }
        self.end
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cells_are_balanced_and_cover_the_slice() {
        let huge = [(usize::MAX, usize::MAX / 100), (usize::MAX / 2, usize::MAX / 77)];
        for (len, max_cell) in (1..600).map(|len| (len, 16)).chain(huge) {
            let mut grid = Grid::new(len, max_cell);
            let (mut start, mut lens) = (0, std::vec::Vec::new());
            while start < len {
                lens.push(grid.cell_end(start) - start);
                start = grid.cell_end(start);
            }
            let (least, most) = (lens.iter().min().unwrap(), lens.iter().max().unwrap());
            assert!(start == len && lens.len().is_power_of_two());
            assert!(most - least <= 1 && *most <= max_cell);
        }
    }
}

//! A table's sheet: its rates as published, and the columns derived from them.

use crate::calc::tables::Used;
use crate::error::Result;
use crate::export::xlsx::{Block, Placement, Requirements, Scope, Sheet, SheetId, Style};
use crate::quantity::{Column, Quantity};
use crate::survival::LifeTable;

/// The import layer reads these sheets back, and expects the headers here.
const HEADER_ROW: u32 = 3;
/// It passes over the rows that carry this word.
const CLOSED: &str = "closed";
const LONGEST_PREFIX: usize = 16;

pub(super) struct TableSheet {
    id: SheetId,
    table: LifeTable,
    blocks: Vec<Block>,
}

impl TableSheet {
    pub(super) fn place(used: &Used, is_live: bool, placement: &mut Placement) -> Self {
        let (table, columns) = (&used.table, used.table.columns());
        let commutation = used.basis.commutation().filter(|_| is_live);
        let (by_age, within_year) =
            commutation.map(|commutation| commutation.built()).unwrap_or_default();
        let mut groups = Vec::new();
        if table.is_select() {
            let (grid, ultimate) = columns.published.split_at(columns.published.len() - 2);
            groups.extend([grid.to_vec(), ultimate.to_vec()]);
        }
        if is_live || !table.is_select() {
            let mut own = vec![
                columns.keys.clone(),
                columns.ages.clone(),
                columns.q.clone(),
                columns.l.clone(),
            ];
            own.dedup_by_key(|column| column.id());
            groups.push([own, by_age].concat());
        }
        groups.extend(within_year);

        let id = placement.add_sheet(table.name());
        let is_short = table.name().chars().count() <= LONGEST_PREFIX;
        let only_key = if let [Some(key)] = &used.keys[..] { Some(key.as_ref()) } else { None };
        let prefix =
            if is_short { table.name() } else { only_key.unwrap_or("table") }.to_lowercase();
        let mut corner = id.at(HEADER_ROW, 0);
        let mut blocks = Vec::new();
        for columns in groups {
            let block = Block::new(corner, columns);
            block.place(placement, &prefix, Scope::Workbook);
            corner = corner.right(block.width() + 1);
            blocks.push(block);
        }
        Self { id, table: table.clone(), blocks }
    }

    pub(super) fn columns(&self) -> impl Iterator<Item = &Column> {
        self.blocks.iter().flat_map(|block| &block.columns)
    }

    pub(super) fn write(&self, is_live: bool, placement: &mut Placement) -> Result<Sheet> {
        let mut sheet = Sheet::new(placement, self.id)?;
        sheet.text(self.id.at(0, 0), self.table.name(), Style::Title)?;
        let about = match is_live {
            true => "Change a death rate, and every result follows.",
            false => "After changing a death rate, run lifesheet calc on this workbook.",
        };
        let closing = self.table.closing_note().unwrap_or_default();
        sheet.text(self.id.at(1, 0), format!("{about} {closing}").trim_end(), Style::Note)?;

        // Where the results are values, they depend on every rate and follow none.
        let published = self.table.columns().published.iter();
        let values =
            Quantity::figure(0.0, "calc", published.map(|column| column.cell(0)).collect());
        let requirements = Requirements::of((!is_live).then_some(&values));
        for block in &self.blocks {
            block.write(&mut sheet, placement, &requirements)?;
            let first = block.corner.col;
            sheet.worksheet.set_column_range_width(
                first,
                first + block.width() as u16 - 1,
                Block::COLUMN_WIDTH + 2.0,
            )?;
            sheet.worksheet.set_column_width(first, Block::COLUMN_WIDTH)?;
        }
        let first = &self.blocks[0];
        if !self.table.is_select() {
            let rows = first.columns[0].len();
            let added = 1 + usize::from(self.table.closing_note().is_some());
            for row in rows - added..rows {
                sheet.text(
                    first.area(0).top.down(row).right(first.width()),
                    CLOSED,
                    Style::Note,
                )?;
            }
        }
        let last_header =
            HEADER_ROW + self.blocks.iter().map(Block::header_rows).max().unwrap_or(1) as u32 - 1;
        sheet.worksheet.set_freeze_panes(HEADER_ROW + first.header_rows() as u32, 1)?;
        sheet.print_setup(true, Some((HEADER_ROW, last_header)))?;
        Ok(sheet)
    }
}

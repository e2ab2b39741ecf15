//! Parquet's page encodings, a column at a time.
//!
//! The `parquet` crate's writer hashes and copies each cell of a text column, which for the series
//! cost more than all of the analysis. Frames already hold a dictionary, so pages are made here, and
//! that crate lays out the file and reads it back.

use parquet::basic::Encoding;

use crate::frame::Texts;

const PAGE_ROWS: usize = 1 << 15;

/// One column of one row group. Each page comes with its number of entries.
pub(crate) struct Chunk {
    pub(super) dictionary: Option<(u32, Vec<u8>)>,
    pub(super) encoding: Encoding,
    pub(super) pages: Vec<(u32, Vec<u8>)>,
}

impl Chunk {
    /// Each page says which of its cells are null, and then holds the others.
    fn paged<C, T>(
        encoding: Encoding,
        cells: &[C],
        get: impl Fn(&C) -> Option<T>,
        put: impl Fn(&[T], &mut Vec<u8>),
    ) -> Self {
        let mut present = Vec::with_capacity(cells.len().min(PAGE_ROWS));
        let page = |cells: &[C]| {
            present.clear();
            present.extend(cells.iter().filter_map(&get));
            let mut page = vec![0; 4];
            if present.len() == cells.len() || present.is_empty() {
                repeated(u32::from(!present.is_empty()), cells.len(), 1, &mut page);
            } else {
                hybrid(
                    &cells.iter().map(|cell| u32::from(get(cell).is_some())).collect::<Vec<_>>(),
                    1,
                    &mut page,
                );
            }
            let levels = page.len() as u32 - 4;
            page[..4].copy_from_slice(&levels.to_le_bytes());
            put(&present, &mut page);
            (cells.len() as u32, page)
        };
        Self { dictionary: None, encoding, pages: cells.chunks(PAGE_ROWS).map(page).collect() }
    }

    pub(crate) fn plain<C, const N: usize>(
        cells: &[C],
        get: impl Fn(&C) -> Option<[u8; N]>,
    ) -> Self {
        Self::paged(Encoding::PLAIN, cells, get, |values, page| page.extend(values.as_flattened()))
    }

    pub(super) fn booleans(cells: &[Option<bool>]) -> Self {
        Self::paged(
            Encoding::PLAIN,
            cells,
            |cell| cell.map(u32::from),
            |bits, page| pack(bits, 1, 8, page),
        )
    }

    /// For stamps, whose differences are nearly all alike.
    pub(crate) fn deltas<C>(cells: &[C], get: impl Fn(&C) -> Option<i64>) -> Self {
        Self::paged(Encoding::DELTA_BINARY_PACKED, cells, get, deltas)
    }

    pub(super) fn texts(texts: &Texts) -> Self {
        let entries = texts
            .distinct
            .iter()
            .flat_map(|text| (text.len() as u32).to_le_bytes().into_iter().chain(text.bytes()));
        Self::coded(&texts.codes, texts.distinct.len(), entries.collect())
    }

    /// Readings come in steps, so a long series of them has few distinct values.
    pub(crate) fn floats(cells: &[f64]) -> Self {
        match distinct_floats(cells) {
            Some((distinct, codes)) => Self::coded(
                &codes,
                distinct.len(),
                distinct.iter().flat_map(|bits| bits.to_le_bytes()).collect(),
            ),
            None => Self::plain(cells, |cell| cell.is_finite().then(|| cell.to_le_bytes())),
        }
    }

    fn coded(codes: &[u32], distinct: usize, entries: Vec<u8>) -> Self {
        if distinct == 0 {
            return Self::plain(codes, |_| None::<[u8; 0]>);
        }
        let width = bits(distinct as u64 - 1).max(1);
        let put = |codes: &[u32], page: &mut Vec<u8>| {
            page.push(width as u8);
            hybrid(codes, width, page);
        };
        let chunk = Self::paged(
            Encoding::RLE_DICTIONARY,
            codes,
            |&code| (code != Texts::NULL).then_some(code),
            put,
        );
        Self { dictionary: Some((distinct as u32, entries)), ..chunk }
    }
}

/// The distinct values and each cell's place among them; none if there are too many to pay.
fn distinct_floats(cells: &[f64]) -> Option<(Vec<u64>, Vec<u32>)> {
    let most = (cells.len() / 4).min(1 << 14);
    if most < 16 {
        return None;
    }
    let mut slots = vec![u16::MAX; (4 * most).next_power_of_two()];
    let (mask, shift) = (slots.len() - 1, 64 - slots.len().ilog2());
    let mut distinct: Vec<u64> = Vec::new();
    let mut codes = vec![Texts::NULL; cells.len()];
    for (code, cell) in codes.iter_mut().zip(cells).filter(|(_, cell)| cell.is_finite()) {
        let bits = cell.to_bits();
        let mut slot = ((bits ^ bits >> 32).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> shift) as usize;
        loop {
            match distinct.get(usize::from(slots[slot])) {
                Some(&known) if known == bits => break,
                Some(_) => slot = (slot + 1) & mask,
                None if distinct.len() == most => return None,
                None => {
                    slots[slot] = distinct.len() as u16;
                    distinct.push(bits);
                }
            }
        }
        *code = slots[slot].into();
    }
    Some((distinct, codes))
}

fn bits(largest: u64) -> u32 {
    u64::BITS - largest.leading_zeros()
}

fn varint(mut number: u64, out: &mut Vec<u8>) {
    while number >= 0x80 {
        out.push(number as u8 | 0x80);
        number >>= 7;
    }
    out.push(number as u8);
}

fn zigzag(number: i64, out: &mut Vec<u8>) {
    varint((number << 1 ^ number >> 63) as u64, out);
}

/// Packs `width` bits of each value, lowest first, padded to a whole number of `group`s.
fn pack<T: Copy + Into<u64>>(values: &[T], width: u32, group: usize, out: &mut Vec<u8>) {
    let end = out.len() + values.len().next_multiple_of(group) * width as usize / 8;
    let (mut pending, mut held) = (0u64, 0);
    for &value in values {
        let value: u64 = value.into();
        pending |= value << held;
        held += width;
        if held >= 64 {
            out.extend(pending.to_le_bytes());
            held -= 64;
            pending = value.checked_shr(width - held).unwrap_or(0);
        }
    }
    out.extend(pending.to_le_bytes());
    out.resize(end, 0);
}

fn repeated(value: u32, times: usize, width: u32, out: &mut Vec<u8>) {
    varint((times as u64) << 1, out);
    out.extend(&value.to_le_bytes()[..width.div_ceil(8) as usize]);
}

/// Long runs of one value, and the values between them packed in groups of eight.
fn hybrid(values: &[u32], width: u32, out: &mut Vec<u8>) {
    const LONG: usize = 16;
    let packed = |values: &[u32], out: &mut Vec<u8>| {
        if !values.is_empty() {
            varint((values.len().div_ceil(8) as u64) << 1 | 1, out);
            pack(values, width, 8, out);
        }
    };
    let (mut written, mut at) = (0, 0);
    while let Some(&value) = values.get(at) {
        // In blocks and without branches, so that the comparison is vectorised.
        let all_same = |block: &&[u32; LONG]| {
            block.iter().fold(0, |differs, other| differs | other ^ value) == 0
        };
        let mut run = LONG * values[at..].as_chunks().0.iter().take_while(all_same).count();
        if run == 0 {
            at += LONG;
            continue;
        }
        run += values[at + run..].iter().take_while(|other| **other == value).count();
        packed(&values[written..at], out);
        repeated(value, run, width, out);
        at += run;
        written = at;
    }
    packed(&values[written..], out);
}

fn deltas(values: &[i64], out: &mut Vec<u8>) {
    const BLOCK: usize = 128;
    const PART: usize = 32;
    [BLOCK, BLOCK / PART, values.len()].into_iter().for_each(|number| varint(number as u64, out));
    zigzag(values.first().copied().unwrap_or(0), out);
    for (before, after) in
        values.chunks(BLOCK).zip(values.get(1..).unwrap_or_default().chunks(BLOCK))
    {
        let steps = before.iter().zip(after).map(|(before, after)| after.wrapping_sub(*before));
        let least = steps.clone().min().unwrap_or(0);
        let mut excess = [0u64; BLOCK];
        excess
            .iter_mut()
            .zip(steps)
            .for_each(|(excess, step)| *excess = step.wrapping_sub(least) as u64);
        let parts = excess.as_chunks::<PART>().0;
        let widths: [u32; BLOCK / PART] = std::array::from_fn(|part| {
            bits(parts[part].iter().fold(0, |all, excess| all | excess))
        });
        zigzag(least, out);
        out.extend(widths.map(|width| width as u8));
        parts
            .iter()
            .zip(widths)
            .filter(|(_, width)| *width > 0)
            .for_each(|(part, width)| pack(part, width, PART, out));
    }
}

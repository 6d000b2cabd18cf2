//! The pairs of group code and value that DXF is made of.

use crate::error::printable;
use crate::export::stream::{push_exact, push_integer};
use crate::geometry::Vec3;

pub struct Tags<'a>(pub &'a mut Vec<u8>);

impl Tags<'_> {
    fn code(&mut self, code: usize) {
        self.0.extend_from_slice(&b"  "[..usize::from(code < 10) + usize::from(code < 100)]);
        push_integer(self.0, code);
        self.0.push(b'\n');
    }

    /// For the format's own words, and text that has been through [`encode`].
    pub fn word(&mut self, code: usize, word: &str) -> &mut Self {
        self.code(code);
        self.0.extend_from_slice(word.as_bytes());
        self.0.push(b'\n');
        self
    }

    pub fn words(&mut self, pairs: &[(usize, &str)]) -> &mut Self {
        pairs.iter().fold(self, |tags, &(code, word)| tags.word(code, word))
    }

    pub fn integer(&mut self, code: usize, value: usize) -> &mut Self {
        self.word(code, itoa::Buffer::new().format(value))
    }

    pub fn handle(&mut self, code: usize, handle: usize) -> &mut Self {
        self.code(code);
        let digits = (0..=handle.max(1).ilog2() / 4).rev();
        self.0.extend(digits.map(|digit| b"0123456789ABCDEF"[(handle >> (4 * digit)) & 15]));
        self.0.push(b'\n');
        self
    }

    pub fn real(&mut self, code: usize, value: f64) -> &mut Self {
        self.code(code);
        push_exact(self.0, value);
        self.0.push(b'\n');
        self
    }

    pub fn point(&mut self, code: usize, point: Vec3) -> &mut Self {
        self.real(code, point.x).real(code + 10, point.y).real(code + 20, point.z)
    }
}

/// Text in ASCII, with `\U+` escapes for the rest and for whatever DXF would act on.
pub fn encode(text: &str) -> String {
    let text = printable(text).replace("%%", "%\u{200b}%");
    let unit = |unit: u16| match u8::try_from(unit) {
        Ok(byte) if byte.is_ascii() && !matches!(byte, b'\\' | b'^') => char::from(byte).to_string(),
        _ => format!("\\U+{unit:04X}"),
    };
    text.chars().map(|c| unit(u16::try_from(u32::from(c)).unwrap_or(b'_'.into()))).collect()
}

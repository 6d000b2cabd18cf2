//! The one text layer: any usual encoding and line end in, plain lines out.

use crate::error::{Error, Place, Result, Source};
use crate::limits;
use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1251, WINDOWS_1252};
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

const BLOCK_BYTES: usize = 1 << 20;

/// The whole of a file that is within `limit`.
pub fn bytes(path: &Path, limit: limits::Limit, remedy: &str) -> Result<Vec<u8>> {
    let (file, mut bytes) = (open(path)?, Vec::new());
    let check = |size: f64| limit.check(size, remedy).map_err(|error| error.at(&Place::file(path)));
    bytes.reserve(check(file.metadata().map_or(0, |metadata| metadata.len()) as f64)?);
    file.take(limit.most as u64 + 1).read_to_end(&mut bytes).map_err(|error| unreadable(path, &error))?;
    check(bytes.len() as f64)?;
    Ok(bytes)
}

pub fn unreadable(path: &Path, error: &std::io::Error) -> Error {
    let remedy = "check the path; paths in a spec start from the spec's own folder";
    Error::io(format!("cannot read {}: {error}", path.display()), remedy)
}

/// Opens a data file that is within the size limit.
pub fn open(path: &Path) -> Result<File> {
    let file = File::open(path).map_err(|error| unreadable(path, &error))?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    limits::FILE_BYTES.check(size as f64, "split or thin the file").map_err(|e| e.at(&Place::file(path)))?;
    Ok(file)
}

/// A text file that is handed out in blocks of whole lines, each ended by `\n`.
pub struct TextFile {
    path: PathBuf,
    reader: Box<dyn Read + Send>,
    utf16: Option<Decoder>,
    /// The start of a line whose end has not been read yet.
    pending: Vec<u8>,
    bytes_read: usize,
    /// In bytes, if it is known; else zero.
    pub size: u64,
    ended: bool,
    pub encoding: &'static Encoding,
    /// Holds the first block, which is enough to tell a format and to quote most errors.
    pub head: Arc<Source>,
    head_taken: bool,
}

impl TextFile {
    pub fn open(path: &Path) -> Result<Self> {
        let file = open(path)?;
        let size = file.metadata().map_or(0, |metadata| metadata.len());
        Ok(Self { size, ..Self::from_reader(path, Box::new(file))? })
    }

    pub fn from_bytes(path: &Path, bytes: Vec<u8>) -> Result<Self> {
        Self::from_reader(path, Box::new(std::io::Cursor::new(bytes)))
    }

    fn from_reader(path: &Path, mut reader: Box<dyn Read + Send>) -> Result<Self> {
        let mut start = Vec::new();
        reader.by_ref().take(512).read_to_end(&mut start).map_err(|error| unreadable(path, &error))?;
        let (encoding, mark) = Encoding::for_bom(&start).unwrap_or_else(|| (unmarked_encoding(&start), 0));
        let mut file = Self {
            path: path.to_owned(),
            reader: Box::new(std::io::Cursor::new(start.split_off(mark)).chain(reader)),
            utf16: (encoding != UTF_8).then(|| encoding.new_decoder_without_bom_handling()),
            pending: Vec::new(),
            bytes_read: 0,
            size: 0,
            ended: false,
            encoding,
            head: Source::new("", ""),
            head_taken: false,
        };
        let head = file.read_block()?.unwrap_or_default();
        if head.contains('\0') {
            let remedy = "save it as text in UTF-8, UTF-16 or a Windows code page";
            return Err(Error::data("this is not a text file", remedy).at(&Place::file(path)));
        }
        file.head = Source::new(path.display().to_string(), head);
        Ok(file)
    }

    pub fn place(&self, line: usize) -> Place {
        Place::line(&self.head, line)
    }

    pub fn next_block(&mut self) -> Result<Option<String>> {
        if std::mem::replace(&mut self.head_taken, true) {
            self.read_block()
        } else {
            Ok(Some(self.head.text.clone()))
        }
    }

    /// Whether its head is all of it, while no other block has been asked for.
    pub fn is_short(&self) -> bool {
        self.ended
    }

    /// Whether the last block has been handed out.
    pub fn is_spent(&self) -> bool {
        self.ended && self.head_taken
    }

    /// The whole text, if it is within `limit`.
    pub fn read_all(mut self, limit: limits::Limit, remedy: &str) -> Result<Arc<Source>> {
        let mut text = String::new();
        while let Some(block) = self.next_block()? {
            text.push_str(&block);
            limit.check(text.len() as f64, remedy).map_err(|error| error.at(&self.place(0)))?;
        }
        Ok(Source::new(self.head.name.clone(), text))
    }

    fn read_block(&mut self) -> Result<Option<String>> {
        let mut bytes = std::mem::take(&mut self.pending);
        while !self.ended {
            let old = bytes.len();
            self.read_more(&mut bytes)?;
            // A final `\r` waits for the next block, which may start with its `\n`.
            let fresh = bytes[old..].strip_suffix(b"\r").unwrap_or(&bytes[old..]);
            if let (false, Some(end)) = (self.ended, memchr::memrchr2(b'\n', b'\r', fresh)) {
                self.pending = bytes.split_off(old + end + 1);
                break;
            }
            let line =
                limits::LINE_BYTES.check(bytes.len() as f64, "check that this is a text file with line ends");
            line.map_err(|error| error.at(&Place::file(&self.path)))?;
        }
        if bytes.is_empty() {
            return Ok(None);
        }
        let text = String::from_utf8(bytes).unwrap_or_else(|error| {
            if self.encoding == UTF_8 {
                self.encoding = code_page(error.as_bytes());
            }
            self.encoding.decode_without_bom_handling(error.as_bytes()).0.into_owned()
        });
        Ok(Some(plain(text)))
    }

    fn read_more(&mut self, bytes: &mut Vec<u8>) -> Result<()> {
        let old = bytes.len();
        bytes.reserve(BLOCK_BYTES);
        let read = self.reader.by_ref().take(BLOCK_BYTES as u64).read_to_end(bytes);
        let read = read.map_err(|error| unreadable(&self.path, &error))?;
        (self.ended, self.bytes_read) = (read < BLOCK_BYTES, self.bytes_read + read);
        limits::FILE_BYTES.check(self.bytes_read as f64, "split or thin the file")?;
        if let Some(decoder) = &mut self.utf16 {
            let mut text = String::with_capacity(2 * read + 16);
            _ = decoder.decode_to_string(&bytes.split_off(old), &mut text, self.ended);
            bytes.extend(text.into_bytes());
        }
        Ok(())
    }
}

/// UTF-16 with no byte-order mark shows in the zero half of each ASCII character.
fn unmarked_encoding(start: &[u8]) -> &'static Encoding {
    let zeros = |offset: usize| start.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (even, odd) if odd > start.len() / 8 && even <= odd / 16 => UTF_16LE,
        (even, odd) if even > start.len() / 8 && odd <= even / 16 => UTF_16BE,
        _ => UTF_8,
    }
}

/// Cyrillic words are all high bytes; in Western ones a high byte stands among ASCII letters.
fn code_page(bytes: &[u8]) -> &'static Encoding {
    let pairs =
        |test: fn(u8, u8) -> bool| bytes.windows(2).filter(|p| test(p[0], p[1]) || test(p[1], p[0])).count();
    let (cyrillic, western) =
        (pairs(|a, b| a >= 0xC0 && b >= 0xC0), pairs(|a, b| a >= 0xC0 && b.is_ascii_alphabetic()));
    if cyrillic >= western { WINDOWS_1251 } else { WINDOWS_1252 }
}

/// `\n` for every line end and at the end; ordinary spaces; no invisible marks.
pub fn plain(mut text: String) -> String {
    if memchr::memchr(b'\r', text.as_bytes()).is_some() {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    if !text.is_ascii() {
        text = text.split_inclusive('\n').map(plain_spaces).collect();
    }
    // Some old editors end a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\u{1a}').len());
    if !text.ends_with('\n') {
        text.push('\n');
    }
    text
}

/// A no-break space that groups thousands goes; any other becomes a space.
fn plain_spaces(line: &str) -> String {
    let has_other_separator = line.contains([' ', '\t', ';', '"']);
    let groups_digits = |at: usize, width: usize| {
        let digits_after = line[at + width..].bytes().take_while(u8::is_ascii_digit).count();
        has_other_separator && digits_after == 3 && line[..at].ends_with(|c: char| c.is_ascii_digit())
    };
    let replace = |(at, c): (usize, char)| match c {
        '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}' => None,
        '\u{a0}' | '\u{202f}' | '\u{2007}' | '\u{2009}' | '\u{3000}' => {
            (!groups_digits(at, c.len_utf8())).then_some(' ')
        }
        _ => Some(c),
    };
    line.char_indices().filter_map(replace).collect()
}

/// `text` cut at line ends into pieces for parallel work.
pub fn pieces(text: &str) -> Vec<&str> {
    const PIECE_BYTES: usize = 64 << 10;
    let (mut pieces, mut rest) = (Vec::new(), text);
    while !rest.is_empty() {
        let beyond = rest.as_bytes().get(PIECE_BYTES..).and_then(|tail| memchr::memchr(b'\n', tail));
        let (piece, tail) = rest.split_at(beyond.map_or(rest.len(), |end| PIECE_BYTES + end + 1));
        pieces.push(piece);
        rest = tail;
    }
    pieces
}

pub fn line_count(text: &str) -> usize {
    memchr::memchr_iter(b'\n', text.as_bytes()).count()
}

/// The start of the file beside `path` that has this extension, if there is one.
pub fn text_beside(path: &Path, extension: &str) -> Result<Option<String>> {
    super::beside(path, extension).map(|other| Ok(TextFile::open(&other)?.head.text.clone())).transpose()
}

//! Cells with a line break between their quotes, as RFC 4180 allows.

/// A quote that is not closed within so many lines is a mark for inches, or a slip.
const MOST_LINES: usize = 20;
const SEPARATORS: &[u8] = b",;\t|\n";

/// Puts each record on one line, with blank lines after it, so that every later line keeps its number.
/// Unless the text `is_last`, a record that may go on beyond it is returned apart.
pub fn unfold(text: String, is_last: bool) -> (String, String) {
    let (bytes, mut joined, mut copied, mut at) = (text.as_bytes(), String::new(), 0, 0);
    let line_start = |at: usize| memchr::memrchr(b'\n', &bytes[..at]).map_or(0, |end| end + 1);
    // Of the record in hand: where it starts, where its last joined cell ends, and the lines that it owes.
    let (mut record, mut reach, mut owed) = (0, 0, 0);
    let (mut end, mut joined_before) = (text.len(), (0, 0));
    while let Some(open) = memchr::memchr(b'"', &bytes[at..]).map(|offset| at + offset) {
        at = open + 1;
        let starts_cell = bytes[..open]
            .iter()
            .rev()
            .find(|&&byte| byte != b' ')
            .is_none_or(|byte| SEPARATORS.contains(byte));
        // A quote alone at the end of a line is a ditto mark.
        if !starts_cell || bytes.get(at) == Some(&b'\n') {
            continue;
        }
        if owed > 0
            && let Some(offset) = memchr::memchr(b'\n', &bytes[reach..open])
        {
            joined.extend([&text[copied..reach + offset], &"\n".repeat(std::mem::take(&mut owed))]);
            copied = reach + offset;
        }
        match closing(&bytes[at..]) {
            Closing::At(length, 0) => at += length + 1,
            Closing::At(length, breaks) => {
                if owed == 0 {
                    (record, joined_before) = (line_start(open), (joined.len(), copied));
                }
                joined.extend([&text[copied..at], &text[at..at + length].replace('\n', " ")]);
                (copied, reach, owed, at) = (at + length, at + length, owed + breaks, at + length + 1);
            }
            Closing::Beyond if !is_last => {
                end = if owed > 0 { record } else { line_start(open) };
                if std::mem::take(&mut owed) > 0 {
                    joined.truncate(joined_before.0);
                    copied = joined_before.1;
                }
                break;
            }
            Closing::Beyond | Closing::Nowhere => {}
        }
    }
    if copied == 0 && end == text.len() {
        return (text, String::new());
    }
    let line_end = memchr::memchr(b'\n', &bytes[copied..end]).map_or(end, |offset| copied + offset);
    joined.extend([&text[copied..line_end], &"\n".repeat(owed), &text[line_end..end]]);
    (joined, text[end..].into())
}

enum Closing {
    /// So many bytes on, after so many line breaks.
    At(usize, usize),
    Beyond,
    Nowhere,
}

fn closing(bytes: &[u8]) -> Closing {
    let (mut at, mut breaks) = (0, 0);
    while let Some(offset) = memchr::memchr2(b'"', b'\n', &bytes[at..]) {
        at += offset;
        match (bytes[at], bytes.get(at + 1)) {
            (b'\n', _) if breaks == MOST_LINES => return Closing::Nowhere,
            (b'\n', _) => breaks += 1,
            (_, Some(b'"')) => at += 1,
            (_, Some(next)) if breaks > 0 && !SEPARATORS.contains(next) => return Closing::Nowhere,
            _ => return Closing::At(at, breaks),
        }
        at += 1;
    }
    Closing::Beyond
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_record_comes_onto_one_line_wherever_the_text_is_cut() {
        let text = "1,\"a\nb\",\"c\n\"\"d\"\n2,6\",\"\n3,\"e\nf\"\n4,\"g\"\n";
        let whole = "1,\"a b\",\"c \"\"d\"\n\n\n2,6\",\"\n3,\"e f\"\n\n4,\"g\"\n";
        for (cut, _) in text.match_indices('\n') {
            let (first, carried) = unfold(text[..=cut].into(), false);
            assert_eq!(first + &unfold(carried + &text[cut + 1..], true).0, whole, "{cut}");
        }
    }
}

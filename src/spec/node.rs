//! A value in a spec, and the checked ways to read it.

use super::choice::Choice;
use super::keys::{Key, nearest};
use crate::error::{Error, Place, Result};
use crate::input::number;
use crate::limits;
use std::sync::Arc;

#[derive(Debug, Clone)]
pub struct Node {
    pub content: Content,
    pub place: Place,
}

/// Shared, so that an alias costs no memory.
#[derive(Debug, Clone)]
pub enum Content {
    Null,
    Scalar(Arc<str>),
    List(Arc<[Node]>),
    Map(Arc<[(Node, Node)]>),
}

impl Node {
    pub fn error(&self, message: impl Into<String>, remedy: impl Into<String>) -> Error {
        Error::spec(message, remedy).at(&self.place)
    }

    pub fn expected(&self, what: &str, remedy: impl Into<String>) -> Error {
        let found = match &self.content {
            Content::Null => "nothing".into(),
            Content::Scalar(text) => format!("`{}`", text.chars().take(60).collect::<String>()),
            Content::List(items) => format!("a list of {}", items.len()),
            Content::Map(_) => "a block of keys".into(),
        };
        self.error(format!("expected {what}, found {found}"), remedy)
    }

    pub fn depth(&self) -> usize {
        match &self.content {
            Content::Null | Content::Scalar(_) => 0,
            Content::List(items) => 1 + items.iter().map(Self::depth).max().unwrap_or(0),
            Content::Map(entries) => 1 + entries.iter().map(|entry| entry.1.depth()).max().unwrap_or(0),
        }
    }

    pub fn scalar(&self) -> Option<&str> {
        if let Content::Scalar(text) = &self.content { Some(text) } else { None }
    }

    pub fn items(&self) -> Option<&[Self]> {
        if let Content::List(items) = &self.content { Some(items) } else { None }
    }

    /// The value of a key, if this is a block that has it.
    pub fn get(&self, name: &str) -> Option<&Self> {
        let Content::Map(entries) = &self.content else { return None };
        let value = &entries.iter().find(|(key, _)| key.scalar() == Some(name))?.1;
        Some(value).filter(|value| !matches!(value.content, Content::Null))
    }

    pub fn text(&self) -> Result<&str> {
        self.scalar().ok_or_else(|| self.expected("text", "put it in quotes if it has brackets or colons"))
    }

    pub fn list(&self) -> Result<&[Self]> {
        self.items().ok_or_else(|| self.expected("a list", "write it in brackets: [a, b]"))
    }

    pub fn each<T>(&self, read: impl FnMut(&Self) -> Result<T>) -> Result<Vec<T>> {
        self.list()?.iter().map(read).collect()
    }

    /// A list of exactly `N`, as in `example`.
    pub fn tuple<const N: usize>(&self, example: &str) -> Result<&[Self; N]> {
        let remedy = || format!("write it as {example}, with a point as the decimal mark");
        self.items()
            .and_then(|items| items.try_into().ok())
            .ok_or_else(|| self.expected(&format!("a list of {N}"), remedy()))
    }

    /// A number and whatever is written after it.
    pub fn number_and_unit(&self) -> Result<(f64, &str)> {
        let text = self.scalar().unwrap_or_default().trim();
        let digits = text.rfind(|c: char| c.is_ascii_digit() || c == '.').map_or(0, |last| last + 1);
        let parse = |end: usize| Some((number::plain(text[..end].trim())?, text[end..].trim()));
        // The second try is for units that end in a digit, such as kg/m3.
        let found =
            parse(digits).or_else(|| parse(text.find(|c: char| c.is_alphabetic() && c != 'e' && c != 'E')?));
        match found {
            Some((value, _)) if value.abs() > limits::LARGEST_NUMBER => Err(self.error(
                format!("`{text}` is too large"),
                format!("numbers go up to {:e}", limits::LARGEST_NUMBER),
            )),
            Some(found) => Ok(found),
            None if text.contains(',') => Err(self.expected("a number", "use a point as the decimal mark")),
            None => Err(self
                .expected("a finite number", "write a number such as 2.5; NaN and infinity are not allowed")),
        }
    }

    /// A number, scaled by the factor of the unit after it. A unit of "" allows a bare number.
    pub fn quantity(&self, what: &str, units: &[(&str, f64)]) -> Result<f64> {
        let (value, unit) = self.number_and_unit()?;
        units.iter().find(|known| known.0 == unit).map(|known| value * known.1).ok_or_else(|| {
            let names: Vec<&str> =
                units.iter().map(|known| known.0).filter(|name| !name.is_empty()).collect();
            self.expected(
                what,
                if names.is_empty() {
                    "write the number alone".into()
                } else {
                    format!("write it with {}", names.join(" or "))
                },
            )
        })
    }

    pub fn number(&self) -> Result<f64> {
        self.quantity("a number", &[("", 1.0)])
    }

    /// In radians.
    pub fn angle(&self) -> Result<f64> {
        self.quantity("an angle in degrees", &[("", 1.0), ("°", 1.0), ("deg", 1.0)]).map(f64::to_radians)
    }

    pub fn above_zero(&self, value: f64) -> Result<f64> {
        if value >= limits::SMALLEST_SIZE {
            Ok(value)
        } else {
            Err(self.expected("a value above zero", "give a positive number"))
        }
    }

    pub fn count(&self, least: usize) -> Result<usize> {
        let value = self.number()?;
        let whole = value.fract() == 0.0 && value >= least as f64;
        if whole {
            Ok(value as usize)
        } else {
            Err(self.expected("a whole number", format!("give {least} or more")))
        }
    }

    /// The index of one of `count` things, which the spec counts from 1.
    pub fn position(&self, count: usize, thing: &str) -> Result<usize> {
        match self.count(1)? {
            position if position <= count => Ok(position - 1),
            position => Err(self.error(
                format!("there is no {thing} {position}"),
                format!("give a position from 1 to {count}"),
            )),
        }
    }

    /// As a fraction. Only zero may go without its `%`.
    pub fn percentage(&self) -> Result<f64> {
        if self.number().is_ok_and(|value| value == 0.0) {
            Ok(0.0)
        } else {
            self.quantity("a percentage", &[("%", 0.01)])
        }
    }

    pub fn not_negative(&self, value: f64) -> Result<f64> {
        if value >= 0.0 { Ok(value) } else { Err(self.expected("zero or more", "leave out the minus sign")) }
    }

    pub fn flag(&self) -> Result<bool> {
        match self.scalar().map(str::to_lowercase).as_deref() {
            Some("true" | "yes" | "on") => Ok(true),
            Some("false" | "no" | "off") => Ok(false),
            _ => Err(self.expected("true or false", "write one of the two")),
        }
    }

    /// The value that this word stands for.
    pub fn choice<T: Choice>(&self) -> Result<T> {
        Ok(T::VALUES[self.position_among(T::WORDS)?].clone())
    }

    /// The position of this word among `words`.
    pub fn position_among(&self, words: &[&str]) -> Result<usize> {
        let text = self.scalar().unwrap_or_default().trim();
        words.iter().position(|word| word.eq_ignore_ascii_case(text)).ok_or_else(|| {
            let remedy = nearest(text, words.iter().copied())
                .map_or("use one of those".into(), |word| format!("did you mean `{word}`?"));
            self.expected(&format!("one of {}", words.join(", ")), remedy)
        })
    }

    /// This block, once it is known to have no keys but those in `groups`.
    pub fn block(&self, groups: &[&[Key]]) -> Result<&Self> {
        let known = || groups.iter().flat_map(|keys| keys.iter()).map(|key| key.name);
        let listing = || known().collect::<Vec<_>>().join(", ");
        let Content::Map(entries) = &self.content else {
            return Err(self.expected(
                "a block of keys",
                format!("write `key: value`, with a space, for any of {}", listing()),
            ));
        };
        for (key, _) in entries.iter() {
            let name = key.text()?;
            if !known().any(|known| known == name) {
                let remedy = match nearest(name, known()) {
                    _ if number::plain(name).is_some() => "use a point as the decimal mark".into(),
                    Some(near) => format!("did you mean `{near}`?"),
                    None => format!("the keys here are {}", listing()),
                };
                return Err(key.error(format!("unknown key `{name}`"), remedy));
            }
        }
        Ok(self)
    }

    pub fn need(&self, name: &str) -> Result<&Self> {
        self.get(name).ok_or_else(|| {
            self.error(
                format!("`{name}` is missing"),
                format!("add `{name}`; `shellform new KIND` prints an example"),
            )
        })
    }

    pub fn optional<'a, T>(
        &'a self,
        name: &str,
        read: impl FnOnce(&'a Self) -> Result<T>,
    ) -> Result<Option<T>> {
        self.get(name).map(read).transpose()
    }

    /// The items of a key that takes one, or a list. Empty if it is absent.
    pub fn one_or_more<T>(&self, name: &str, read: impl FnMut(&Self) -> Result<T>) -> Result<Vec<T>> {
        self.get(name)
            .map_or(&[][..], |value| value.items().unwrap_or(std::slice::from_ref(value)))
            .iter()
            .map(read)
            .collect()
    }

    /// The one of `names` that this block has, with its value.
    pub fn one_of<'a>(&self, names: &[&'a str]) -> Result<(&'a str, &Self)> {
        let mut given = names.iter().filter_map(|&name| Some((name, self.get(name)?)));
        let remedy = || format!("give exactly one of {}", names.join(", "));
        match (given.next(), given.next()) {
            (Some(only), None) => Ok(only),
            (Some(first), Some(second)) => {
                Err(second.1.error(format!("`{}` and `{}` exclude each other", first.0, second.0), remedy()))
            }
            _ => Err(self.error(format!("`{}` is missing", names.join("` or `")), remedy())),
        }
    }
}

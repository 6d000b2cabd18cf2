//! `key.path=value` assignments on top of a spec.

use super::node::{Content, Node};
use super::yaml;
use crate::error::{Error, Place, Result, Source};
use crate::input::text;
use crate::limits;

pub struct Assignment<'a> {
    pub path: Vec<&'a str>,
    value: Node,
}

impl<'a> Assignment<'a> {
    pub fn parse(assignment: &'a str) -> Result<Self> {
        let Some((path, value)) = assignment.split_once('=').filter(|(path, _)| !path.trim().is_empty())
        else {
            return Err(Error::spec(
                format!("`{assignment}` sets nothing"),
                "write KEY=VALUE, such as tolerance=1mm",
            ));
        };
        let path: Vec<&str> = path.trim().split('.').collect();
        limits::SPEC_DEPTH.check(path.len() as f64, "check the key")?;
        let source = Source::new(format!("--set {}", path.join(".")), text::plain(value.into()));
        let nothing = || Node { content: Content::Null, place: Place::line(&source, 0) };
        Ok(Self { path, value: yaml::parse(&source)?.into_iter().next().unwrap_or_else(nothing) })
    }

    pub fn apply(&self, document: &mut Node) -> Result<()> {
        self.apply_from(0, document)
    }

    fn apply_from(&self, depth: usize, node: &mut Node) -> Result<()> {
        let Some(&name) = self.path.get(depth) else {
            *node = self.value.clone();
            return Ok(());
        };
        let place = Place::line(&self.value.place.source, 0);
        if let Content::List(items) = &node.content {
            let mut items = items.to_vec();
            let remedy = format!("give a position from 1 to {}", items.len());
            let item =
                name.parse::<usize>().ok().and_then(|position| items.get_mut(position.checked_sub(1)?));
            self.apply_from(
                depth + 1,
                item.ok_or_else(|| Error::spec(format!("the list has no item `{name}`"), remedy).at(&place))?,
            )?;
            node.content = Content::List(items.into());
            return Ok(());
        }
        let word = |text: &str| Node { content: Content::Scalar(text.into()), place: place.clone() };
        let mut entries = match &node.content {
            Content::Map(entries) => entries.to_vec(),
            // A path grows into the block that names it, so that `points.columns=PNEZD` works on any spec.
            Content::Scalar(_) if super::file::FILE_KEYS.iter().any(|key| key.name == name) => {
                vec![(word("file"), node.clone())]
            }
            _ => Vec::new(),
        };
        let index = entries.iter().position(|(key, _)| key.scalar() == Some(name)).unwrap_or_else(|| {
            entries.push((word(name), Node { content: Content::Null, place: place.clone() }));
            entries.len() - 1
        });
        self.apply_from(depth + 1, &mut entries[index].1)?;
        node.content = Content::Map(entries.into());
        Ok(())
    }
}

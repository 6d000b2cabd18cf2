//! The cutting patterns of several bodies, nested on one roll.

use crate::body::Body;
use crate::error::{Error, Place, Result};
use crate::geometry::largest;
use crate::pattern::{self, Layout, Panel, Settings};
use crate::spec::explain;

/// What a model's panels lie on.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Roll {
    /// Across the cloth.
    pub width: f64,
    /// What the panels take up along it.
    pub length: f64,
    /// The panels' cut area over the roll's.
    pub efficiency: f64,
}

/// One body's share of the cutting.
pub struct Pattern {
    /// `None` for a wire.
    pub layout: Option<Layout>,
    pub roll: Roll,
    pub warnings: Vec<String>,
}

/// A pattern for each body. `settings` has an entry for each, with its place in the spec.
pub fn cut(bodies: &[&Body], settings: &[(Settings, Place)]) -> Result<Vec<Pattern>> {
    debug_assert_eq!(bodies.len(), settings.len());
    let shared = roll_settings(bodies, settings)?;
    let (mut layouts, mut warnings, mut first_number) = (Vec::new(), Vec::new(), 1);
    for (body, (own, place)) in bodies.iter().zip(settings) {
        let layout = body.skin().map(|skin| pattern::cut(skin, own, first_number)).transpose();
        let layout = layout.map_err(|error| explain::pattern::error(error, own).at(place))?;
        first_number += layout.as_ref().map_or(0, |layout| layout.panels.len());
        warnings.push(warnings_of(body, layout.as_ref(), own));
        layouts.push(layout);
    }
    let mut panels: Vec<&mut Panel> =
        layouts.iter_mut().flatten().flat_map(|layout| &mut layout.panels).collect();
    let width =
        shared.roll_width.unwrap_or_else(|| largest(panels.iter().map(|panel| panel.bounds().size().y)));
    let length = pattern::nest(&mut panels, width, shared.gap);
    let roll = Roll {
        width,
        length,
        efficiency: panels.iter().map(|panel| panel.cut_area()).sum::<f64>() / (width * length),
    };
    Ok(layouts
        .into_iter()
        .zip(warnings)
        .map(|(layout, warnings)| Pattern { layout, roll, warnings })
        .collect())
}

/// The first surface's settings, once all others are known to have the same roll.
fn roll_settings<'a>(bodies: &[&Body], settings: &'a [(Settings, Place)]) -> Result<&'a Settings> {
    let mut of_surfaces =
        bodies.iter().zip(settings).filter(|(body, _)| body.skin().is_some()).map(|pair| pair.1);
    let Some((first, _)) = of_surfaces.next() else {
        let message = "a pattern needs a surface, and this spec has only contours";
        return Err(Error::of_kind(
            crate::error::ErrorKind::Pattern,
            message,
            "use `shellform build` for contours",
        )
        .at(&settings[0].1));
    };
    match of_surfaces.find(|(own, _)| (own.roll_width, own.gap) != (first.roll_width, first.gap)) {
        None => Ok(first),
        Some((_, place)) => {
            let remedy = "give every shape the same `roll_width` and `gap`, or a spec of its own";
            Err(Error::spec("the shapes of a spec are cut from one roll, and these differ", remedy).at(place))
        }
    }
}

fn warnings_of(body: &Body, layout: Option<&Layout>, settings: &Settings) -> Vec<String> {
    let (Some(skin), Some(layout)) = (body.skin(), layout) else {
        return vec!["a contour has no surface, so it gives no panel".into()];
    };
    let caps =
        "only the wall is cut into panels; its caps are flat already, and `build` writes their outlines";
    let own = layout.warnings.iter().map(|warning| explain::pattern::warning(warning, settings));
    own.chain((!skin.caps.is_empty()).then(|| caps.into())).collect()
}

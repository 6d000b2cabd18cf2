//! The cutting patterns of several bodies, nested on one roll.

use crate::body::Body;
use crate::error::{Blame, Error, Place, Result};
use crate::geometry::largest;
use crate::pattern::{self, Bed, Layout, Panel, Settings};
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
    /// What is left uncut along each of its sides.
    pub selvedge: f64,
    /// Of the cutting table, if that is given. Each tableful starts at a whole multiple of it.
    pub table_length: Option<f64>,
}

/// One body's share of the cutting.
pub struct Pattern {
    /// `None` for a wire.
    pub layout: Option<Layout>,
    pub roll: Roll,
    /// The length of cloth on each table in turn; or the roll's alone.
    pub tables: Vec<f64>,
    pub settings: Settings,
    pub warnings: Vec<String>,
}

/// A pattern for each body. `settings` has an entry for each, with its place in the spec.
pub fn cut(bodies: &[&Body], settings: &[(Settings, Place)]) -> Result<Vec<Pattern>> {
    debug_assert_eq!(bodies.len(), settings.len());
    let settings = bodies
        .iter()
        .zip(settings)
        .map(|(body, (own, place))| Ok((compensated(body, own).at(place)?, place.clone())));
    let settings = &settings.collect::<Result<Vec<_>>>()?;
    let shared = roll_settings(bodies, settings)?;
    let surfaces: Vec<_> =
        bodies.iter().zip(settings).filter_map(|(body, own)| Some((body.skin()?, own))).collect();
    let found = pattern::cut(&surfaces.iter().map(|(skin, own)| (*skin, &own.0)).collect::<Vec<_>>());
    let explained = |(index, error): pattern::Failure| {
        explain::pattern::error(error, &surfaces[index].1.0).at(&surfaces[index].1.1)
    };
    let mut found = found.map_err(explained)?.into_iter();
    let mut layouts: Vec<Option<Layout>> =
        bodies.iter().map(|body| body.skin().and_then(|_| found.next())).collect();
    let warnings = bodies
        .iter()
        .zip(&layouts)
        .zip(settings)
        .map(|((body, layout), own)| warnings_of(body, layout.as_ref(), &own.0));
    let warnings: Vec<Vec<String>> = warnings.collect();
    let all =
        layouts.iter_mut().flatten().flat_map(|layout| layout.panels.iter_mut().chain(&mut layout.patches));
    let (roll, tables) = nest(all.collect(), shared);
    let pattern = |((layout, warnings), own): (_, &(Settings, Place))| Pattern {
        layout,
        roll,
        tables: tables.clone(),
        settings: own.0.clone(),
        warnings,
    };
    Ok(layouts.into_iter().zip(warnings).zip(settings).map(pattern).collect())
}

fn nest(mut panels: Vec<&mut Panel>, settings: &Settings) -> (Roll, Vec<f64>) {
    let Settings { selvedge, gap, table_length, .. } = *settings;
    let width =
        settings.roll_width.unwrap_or_else(|| largest(panels.iter().map(|panel| panel.bounds().size().y)));
    let tables = pattern::nest(&mut panels, Bed { width, selvedge, gap, table: table_length });
    let (width, length) = (settings.whole(width), largest(panels.iter().map(|panel| panel.bounds().max.x)));
    let efficiency = panels.iter().map(|panel| panel.cut_area()).sum::<f64>() / (width * length);
    (Roll { width, length, efficiency, selvedge, table_length }, tables)
}

/// With the figures that `compensation: auto` stands for.
fn compensated(body: &Body, settings: &Settings) -> Result<Settings> {
    let mut settings = settings.clone();
    if let (true, Some(skin)) = (settings.compensation.is_auto, body.skin()) {
        let rigging = skin.fabric().map(|form| &form.rigging);
        let shares = rigging.and_then(|own| Some(own.fabric.as_ref()?.compensation(own.prestress())));
        [settings.compensation.warp, settings.compensation.weft] = shares.ok_or_else(|| {
            Error::spec(
                "`compensation: auto` needs a membrane with a `fabric`",
                "add `fabric` with its `stiffness`, or give the compensation as in {warp: 0.5%, weft: 1%}",
            )
        })?;
    }
    Ok(settings)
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
    let roll = |own: &Settings| (own.roll_width, own.gap, own.selvedge, own.table_length);
    match of_surfaces.find(|(own, _)| roll(own) != roll(first)) {
        None => Ok(first),
        Some((_, place)) => {
            let remedy = "give every shape the same `roll_width`, `selvedge`, `table_length` and `gap`, or a spec of its own";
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
    let sewn = layout.fitting.iter().flat_map(|fitting| explain::fabric::sewn_warnings(fitting, settings));
    own.chain(sewn).chain((!skin.caps.is_empty()).then(|| caps.into())).collect()
}

//! One surface, from its mesh to its flat pieces.

use super::auto::{self, Brief, Chosen};
use super::choice::Choice;
use super::error::{Advice, NearestLayout, PatternError, PatternWarning, Result};
use super::fit::{self, Flat};
use super::grain::Field;
use super::layout::Layout;
use super::seams::{self, Cloth, Cut, Source};
use super::settings::{MOST_STRAIN, Seams, Settings};
use super::tailor::{Fitting, Tailor};
use crate::body::Skin;
use crate::geometry::largest;
use crate::geometry::surface::Fineness;
use crate::limits;
use crate::membrane::Prestressed;
use crate::units::round_up;

/// Enough for a dozen triangles across each of two dozen panels. A search, which flattens them many times
/// over, has half as many.
const TRIANGLES: usize = 30_000;
const SEARCH_TRIANGLES: usize = 14_000;
/// Only one gore of a round surface is flattened, so each can be fine enough that the mesh adds under 2%
/// to its rms strain. After a search it is coarser, to save time.
const GORE_TRIANGLES: usize = 10_000;
const SEARCH_GORE_TRIANGLES: usize = 2500;
/// However many gores there are, which bounds the memory; and after a search, the time.
const MOST_TRIANGLES: usize = 240_000;
const MOST_SEARCH_TRIANGLES: usize = 60_000;
/// In mm, by which a seam may fall short on the mesh: a tenth of what a cutter holds.
const ACCURACY: f64 = 0.03;
/// A limit that is advised aims at no more panels than this, and lies this much above the strain reached.
const SENSIBLE_PANELS: f64 = 60.0;
const STRAIN_MARGIN: f64 = 1.1;
/// A tent that wrinkles is searched again, up to so many times, for this share of its peak strain: a fifth
/// more panels each time.
const MOST_SEARCHES: usize = 7;
const LESS_STRAIN: f64 = 0.7;
/// More panels are taken only if they leave this share of the wrinkles, and are tried in vain so often.
const LESS_WRINKLED: f64 = 0.75;
const MOST_IN_VAIN: usize = 2;

pub struct Shape<'a> {
    skin: &'a Skin,
    settings: &'a Settings,
    source: Source,
    /// With no seams yet.
    pub cloth: Cloth,
    field: Field,
    /// Of a membrane whose fabric is known.
    design: Option<Prestressed>,
}

pub struct Flattened {
    pub cut: Cut,
    pub flats: Vec<Flat>,
    pub choice: Choice,
    /// Once the flats have been sewn up.
    fitting: Option<Fitting>,
    pub first_number: usize,
    warnings: Vec<PatternWarning>,
}

fn fineness(sectors: usize, settings: &Settings) -> Fineness {
    let triangles = if settings.seams.has_auto() {
        (SEARCH_GORE_TRIANGLES * sectors).clamp(SEARCH_TRIANGLES, MOST_SEARCH_TRIANGLES)
    } else {
        (GORE_TRIANGLES * sectors).clamp(TRIANGLES, MOST_TRIANGLES)
    };
    Fineness { triangles, accuracy: settings.units.of_mm(ACCURACY), sectors }
}

impl<'a> Shape<'a> {
    pub fn new(skin: &'a Skin, settings: &'a Settings) -> Result<Self> {
        let on_meridians = |seams: &Seams| match *seams {
            Seams::Radial { panels, direction: 0.0, centre: None } if skin.surface.is_round() => Some(panels),
            _ => None,
        };
        let sectors = settings.seams.each().iter().find_map(on_meridians).unwrap_or(1);
        let (source, cloth) = Source::of(skin, fineness(sectors, settings), settings)?;
        let field = Field::of(settings.grain, &cloth.mesh, || auto::hubs(&cloth, &source));
        let design =
            skin.fabric().and_then(|form| Some(Prestressed::new(form.clone(), form.rigging.fabric.clone()?)));
        let design = design.transpose().map_err(|_| PatternError::NoRest)?;
        Ok(Self { skin, settings, source, cloth, field, design })
    }

    /// With what `joins` marks on it, and all the seams that need no search.
    fn seamed(
        &self,
        mut cloth: Cloth,
        joins: &dyn Fn(&mut Cloth),
        warnings: &mut Vec<PatternWarning>,
    ) -> Result<Cloth> {
        joins(&mut cloth);
        seams::add(&mut cloth, &self.settings.seams, &self.source, warnings)?;
        Ok(cloth)
    }

    pub fn flatten(
        &self,
        joins: &dyn Fn(&mut Cloth),
        first_number: usize,
        narrowing: f64,
    ) -> Result<Flattened> {
        let (settings, mut warnings) = (self.settings, Vec::new());
        let cloth = self.seamed(self.cloth.clone(), joins, &mut warnings)?;
        if !settings.seams.has_auto() {
            let (cut, choice) =
                (seams::in_order(&cloth, &settings.seams)?, Choice::Named(settings.seams.clone()));
            limits::PANELS.admit(cut.pieces.len() as f64).map_err(PatternError::TooManyPanels)?;
            let mut flattened =
                Flattened { cut, flats: Vec::new(), choice, fitting: None, first_number, warnings };
            return self.fit_joins(&mut flattened, &[]).map(|()| flattened);
        }
        let for_gores = |count| {
            self.seamed(Source::of(self.skin, fineness(count, settings), settings)?.1, joins, &mut Vec::new())
        };
        let fans = if settings.seams == Seams::Auto {
            Vec::new()
        } else {
            auto::fans(self.cloth.clone(), &self.source)
        };
        let choose = |settings: &Settings| {
            auto::choose(
                cloth.clone(),
                &Brief { settings, source: &self.source, field: &self.field, fans: &fans },
                &for_gores,
            )
        };
        let within = |max_strain: f64| {
            let roll_width = settings.roll_width.map(|roll| roll * narrowing);
            let Chosen { cut, flats, styles } =
                choose(&Settings { roll_width, max_strain, ..settings.clone() })?;
            let (choice, warnings) = (Choice::found(&cut, &styles), warnings.clone());
            Ok(Flattened { choice, cut, flats, fitting: None, first_number, warnings })
        };
        match within(settings.max_strain) {
            Ok(first) if settings.compensation.is_auto => Ok(self.without_wrinkles(first, &within)),
            Ok(first) => Ok(first),
            Err(PatternError::StrainUnmet { nearest, .. }) => {
                let tried = |max_strain| {
                    Some(Advice {
                        max_strain,
                        panels: choose(&Settings { max_strain, ..settings.clone() }).ok()?.cut.pieces.len(),
                    })
                };
                Err(PatternError::StrainUnmet { nearest, advice: worth_trying(&nearest).and_then(tried) })
            }
            Err(error) => Err(error),
        }
    }

    /// Searches again `within` ever less strain, until the sewn tent is smooth or that no longer helps.
    fn without_wrinkles(&self, mut best: Flattened, within: &dyn Fn(f64) -> Result<Flattened>) -> Flattened {
        self.sew_up(&mut best);
        let wrinkled = |own: &Flattened| own.fitting.as_ref().map_or(0.0, Fitting::wrinkled);
        let peak = |own: &Flattened| largest(own.flats.iter().map(|flat| flat.strain.peak));
        let (mut limit, mut in_vain) = (peak(&best), 0);
        for _ in 0..MOST_SEARCHES {
            if best.fitting.as_ref().is_none_or(Fitting::is_smooth) || in_vain == MOST_IN_VAIN {
                break;
            }
            let Ok(mut next) = within(LESS_STRAIN * limit) else { break };
            limit = peak(&next);
            self.sew_up(&mut next);
            if wrinkled(&next) < LESS_WRINKLED * wrinkled(&best) {
                (best, in_vain) = (next, 0);
            } else {
                in_vain += 1;
            }
        }
        best
    }

    /// Does nothing if the fabric is not known, or the flats have been sewn up as they are.
    pub fn sew_up(&self, own: &mut Flattened) {
        if let (Some(design), None) = (&self.design, &own.fitting) {
            own.fitting = Some(Tailor::new(design, &own.cut, &own.flats, self.settings).fit(&mut own.flats));
        }
    }

    /// Flattens the pieces with each join cut to its share of its length.
    pub fn fit_joins(&self, own: &mut Flattened, shares: &[Option<f64>]) -> Result<()> {
        let flats = fit::flatten(&own.cut, &self.field, self.settings, shares);
        own.fitting = None;
        own.flats = flats
            .map_err(|(index, fault)| PatternError::Panel { number: own.first_number + index, fault })?;
        Ok(())
    }

    /// `is_over` says for each join whether this shape is the upper.
    pub fn lay_out(&self, own: Flattened, is_over: &[bool]) -> Result<Layout> {
        let mut layout = Layout::new(&own, self.skin.fabric().map(|form| &**form), is_over, self.settings)?;
        layout.warnings.splice(..0, own.warnings);
        layout.warnings.extend(own.fitting.iter().flat_map(|own| own.warnings.clone()));
        layout.fitting = own.fitting;
        Ok(layout)
    }
}

/// A limit of two digits that should be met with a sensible count of panels, if any cloth takes it.
fn worth_trying(nearest: &NearestLayout) -> Option<f64> {
    let (reached, crowding) =
        (STRAIN_MARGIN * nearest.strain, (nearest.panels as f64 / SENSIBLE_PANELS).max(1.0));
    let strain =
        (reached * crowding * crowding).min(reached.max(Settings::default_in(Default::default()).max_strain));
    Some(round_up(strain, 2)).filter(|&own| own <= MOST_STRAIN)
}

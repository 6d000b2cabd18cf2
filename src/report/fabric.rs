//! The figures of a membrane: at rest, under its loads, and sewn up.

use super::value::{Record, Unit, Value, fine, fraction, length, list, number, point, pull};
use crate::build::loading::Loading;
use crate::geometry::{Vec3, largest};
use crate::inspection::Reading;
use crate::membrane::{Cable, LoadCase, Loaded, Membrane, Reaction, Sewn, pair_name};
use crate::units::Units;

const STRESS_KEYS: [&str; 2] = ["warp_stress", "weft_stress"];

const CAVEATS: [&str; 5] = [
    "This is no check against any code: the loads and their factors are yours to choose.",
    "Stiffness must come from the fabric's own biaxial test; it is taken as linear.",
    "Not modelled: creep, crimp, seams, corner plates, sliding cables, or posts and frames that give.",
    "Nor are drifts, wind that varies over the cloth, flutter, or the weight of cables and of ponded water.",
    "Load cases start from the designed prestress, without the spread that cutting adds.",
];

fn newtons(force: f64) -> Value {
    Value::Number(force, Unit::Newtons)
}

fn support(reaction: &Reaction, force: Vec3) -> Record {
    Record::default()
        .with("name", reaction.name.as_str())
        .with("point", point(reaction.point))
        .with("force", pull(force))
        .with("size", newtons(force.norm()))
}

fn cable_ends(cable: &Cable, membrane: &Membrane) -> Record {
    let (names, mut record) = (&membrane.rigging.names, Record::default());
    record.add_some("name", (!names.is_empty()).then(|| pair_name(names, cable.anchors)).as_deref());
    record.with("anchors", list(cable.anchors.map(|anchor| anchor + 1)))
}

fn per_width(stress: f64, units: Units) -> Value {
    Value::Number(units.per_metre(stress), Unit::NewtonsPerMetre)
}

fn add_stresses<const N: usize>(record: &mut Record, units: Units, of_thread: impl Fn(usize) -> [f64; N]) {
    for (thread, name) in STRESS_KEYS.into_iter().enumerate() {
        record.add(name, list(of_thread(thread).map(|stress| per_width(stress, units))));
    }
}

pub fn add(membrane: &Membrane, loading: Option<&Loading>, units: Units, record: &mut Record) {
    let (forces, loading) = (&membrane.forces, loading.filter(|own| own.states().next().is_some()));
    let cables = forces.cables.iter().enumerate().map(|(index, cable)| {
        let mut record = cable_ends(cable, membrane)
            .with("length", length(cable.length))
            .with("force", newtons(cable.force));
        if let Some((name, force)) =
            loading.map(|own| worst(own, cable.force, |loaded| loaded.cables[index][1], |own| *own))
        {
            record.add("worst_case", name);
            record.add("worst_force", newtons(force));
        }
        record
    });
    let supports = forces.reactions.iter().enumerate().map(|(index, reaction)| {
        let mut record = support(reaction, reaction.pull);
        record.add_some("corner", reaction.corner.map(point));
        loading.into_iter().for_each(|own| add_worst(own, index, reaction.pull, &mut record));
        record
    });
    record.add("cables", list(cables));
    record.add("anchors", list(supports));
    add_stresses(record, units, |thread| forces.stress_ranges[thread]);
    let loads = match loading {
        Some(_) => "prestress alone, but for the worst cases and the load cases",
        None => "prestress alone, with no wind, snow or weight",
    };
    record.add("loads", loads);
    record.add("iterations", membrane.iterations);
    if let Some(loading) = loading {
        record.add("load_warp", warp_in_words(loading));
        record.add(
            "load_cases",
            list(loading.states().map(|(case, loaded)| load_case(case, loaded, loading, units))),
        );
    }
    record
        .add_some("caveats", (loading.is_some() || membrane.rigging.fabric.is_some()).then(|| list(CAVEATS)));
}

/// The worst of all its load cases, and of the sewn tent.
pub fn add_headlines(loading: &Loading, sewn: Option<&Sewn>, record: &mut Record) {
    let states = loading.states().map(|own| own.1);
    record.add_some("max_deflection", states.clone().map(Loaded::max_deflection).reduce(f64::max).map(fine));
    let of_loads = states.filter_map(|own| own.peak.factor).reduce(f64::min);
    let of_sewn = sewn.and_then(|own| own.stress_factor).unwrap_or(f64::INFINITY);
    record.add_some("stress_factor", of_loads.map(|own| number(own.min(of_sewn))));
}

/// The name of the case in which a figure has its greatest `size`, with that figure. Rest is one of the cases.
fn worst<T>(
    loading: &Loading,
    at_rest: T,
    figure: impl Fn(&Loaded) -> T,
    size: impl Fn(&T) -> f64,
) -> (&str, T) {
    let cases = loading.states().map(|(case, loaded)| (case.name.as_str(), figure(loaded)));
    cases.fold(("prestress", at_rest), |worst, own| if size(&own.1) > size(&worst.1) { own } else { worst })
}

fn add_worst(loading: &Loading, support: usize, at_rest: Vec3, record: &mut Record) {
    let (name, force) = worst(loading, at_rest, |loaded| loaded.pulls[support], Vec3::norm);
    record.add("worst_case", name);
    record.add("worst_force", pull(force));
    record.add("worst_size", newtons(force.norm()));
    let pulls = loading.states().map(|own| own.1.pulls[support]).chain([at_rest]);
    record.add("most_up", newtons(largest(pulls.clone().map(|own| own.z))));
    record.add("most_down", newtons(largest(pulls.clone().map(|own| -own.z))));
    record.add("most_sideways", newtons(largest(pulls.map(|own| own.xy().norm()))));
}

fn warp_in_words(loading: &Loading) -> &'static str {
    let rigging = &loading.tensioned.form.rigging;
    match rigging.warp_direction {
        _ if loading.follows_panels => "as the panels are cut",
        Some(_) => "in the direction given",
        None if rigging.rings.is_empty() && rigging.anchors().is_empty() => {
            "along x, since no `warp_direction` is given"
        }
        None if rigging.rings.is_empty() => "from anchor 1 to anchor 3, since no `warp_direction` is given",
        None => "away from the nearest ring",
    }
}

fn load_case(case: &LoadCase, loaded: &Loaded, loading: &Loading, units: Units) -> Record {
    let form = &loading.tensioned.form;
    let mut record = Record::default()
        .with("name", case.name.as_str())
        .with("max_deflection", fine(loaded.max_deflection()));
    add_stresses(&mut record, units, |thread| loaded.stress_range(thread));
    let cables = form.forces.cables.iter().zip(&loaded.cables).map(|(cable, &[least, most])| {
        cable_ends(cable, form).with("force", newtons(most)).with("least_force", newtons(least))
    });
    let supports = form.forces.reactions.iter().zip(&loaded.pulls).zip(&loaded.line_loads).map(
        |((own, force), line)| {
            let mut record = support(own, *force);
            record.add_some("line_load", line.map(|own| per_width(own, units)));
            record
        },
    );
    let deflections = loaded.deflections.iter().map(Vec3::norm).zip(form.mesh.vertices.iter().copied());
    record.add("wrinkled", fraction(loaded.stresses.wrinkled()));
    record.add("ponding", fine(loaded.ponding()));
    record.add("stress_factor", loaded.peak.factor.map(number));
    if let Some(peak) = loaded.clear_peak {
        record.add(
            "note",
            "the stress peaks at a corner, where it depends on the mesh; reinforce the cloth there",
        );
        record.add_some("stress_factor_clear", peak.factor.map(number));
    }
    record
        .with("max_deflection_at", Reading::greatest(deflections).map(|own| point(own.at)))
        .with("max_stress_at", point(form.mesh.vertices[loaded.peak.vertex]))
        .with("load", pull(loaded.load))
        .with("imbalance", fraction(loaded.imbalance()))
        .with("iterations", loaded.state.iterations)
        .with("cables", list(cables))
        .with("anchors", list(supports))
}

pub fn sewn(sewn: &Sewn, units: Units) -> Record {
    let mut record = Record::default();
    add_stresses(&mut record, units, |thread| sewn.percentiles(thread));
    record = record
        .with("wrinkled", fraction(sewn.stresses.wrinkled()))
        .with("shape_error", fine(sewn.shape_error()));
    record.add_some("stress_factor", sewn.stress_factor.filter(|own| own.is_finite()).map(number));
    record
}

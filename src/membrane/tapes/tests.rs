use super::*;
use crate::geometry::heading;
use crate::geometry::random::SplitMix64;
use crate::testing::{near, near_point};

const MM: f64 = 1e-3;

/// As read to the millimetre.
fn measured(posts: &[Vec3], diagonals: &[[usize; 2]]) -> (Vec<Tape>, Vec<f64>) {
    let rounded = |length: f64| (length / MM).round() * MM;
    let pairs = (0..posts.len()).map(|k| [k, (k + 1) % posts.len()]).chain(diagonals.iter().copied());
    let tapes = pairs.map(|[a, b]| Tape { posts: [a, b], length: rounded((posts[a] - posts[b]).norm()) });
    (tapes.collect(), posts.iter().map(|post| rounded(post.z)).collect())
}

fn survey(posts: &[Vec3], diagonals: &[[usize; 2]]) -> Result<Survey, TapeError> {
    let (tapes, heights) = measured(posts, diagonals);
    Survey::of(tapes, heights, MM)
}

fn miss(survey: &Survey, posts: &[Vec3]) -> f64 {
    largest(survey.posts.iter().zip(posts).map(|(found, given)| (found - given).norm()))
}

fn level(plan: &[(f64, f64)]) -> Vec<Vec3> {
    plan.iter().enumerate().map(|(k, &(x, y))| Vec3::new(x, y, 2.4 + (k % 2) as f64)).collect()
}

/// Round a centre that sees them all, so a good share of the plans is concave.
fn seeded(random: &mut SplitMix64, count: usize) -> Vec<Vec3> {
    let mut post = |k: usize| {
        let angle = (k as f64 + 0.45 * random.uniform()) * std::f64::consts::TAU / count as f64;
        (heading(angle) * (1.8 + 4.2 * random.uniform())).push(2.2 + 2.0 * random.uniform())
    };
    let posts: Vec<Vec3> = (0..count).map(&mut post).collect();
    let (origin, along) = (posts[0].xy(), (posts[1] - posts[0]).xy().normalize());
    posts
        .iter()
        .map(|own| Vec3::new(along.dot(&(own.xy() - origin)), along.perp(&(own.xy() - origin)), own.z))
        .collect()
}

fn all_diagonals(count: usize) -> Vec<[usize; 2]> {
    (0..count).flat_map(|a| (a + 2..count - usize::from(a == 0)).map(move |b| [a, b])).collect()
}

/// Diagonals that cut the plan into triangles, by clipping the ear with the shortest one, and so many `spare`.
fn across(posts: &[Vec3], spare: usize, random: &mut SplitMix64) -> Vec<[usize; 2]> {
    let (mut left, mut diagonals): (Vec<usize>, Vec<[usize; 2]>) = ((0..posts.len()).collect(), Vec::new());
    while left.len() > 3 {
        let ear = |k: usize| [k + left.len() - 1, k, k + 1].map(|own| left[own % left.len()]);
        let is_ear = |k: &usize| {
            let corners = ear(*k).map(|own| posts[own].xy());
            polygon::signed_area(&corners) > 0.0
                && left
                    .iter()
                    .all(|own| ear(*k).contains(own) || !polygon::contains(&corners, posts[*own].xy()))
        };
        let length = |k: &usize| (posts[ear(*k)[0]] - posts[ear(*k)[2]]).norm();
        let k = (0..left.len()).filter(is_ear).min_by(|a, b| length(a).total_cmp(&length(b))).unwrap();
        diagonals.push([ear(k)[0].min(ear(k)[2]), ear(k)[0].max(ear(k)[2])]);
        left.remove(k);
    }
    let mut rest: Vec<[usize; 2]> =
        all_diagonals(posts.len()).into_iter().filter(|own| !diagonals.contains(own)).collect();
    diagonals.extend((0..spare.min(rest.len())).map(|_| rest.remove(random.below(rest.len()))));
    diagonals
}

#[test]
fn three_sides_fix_a_triangle() {
    let tapes = [([0, 1], 6.0), ([1, 2], 5.8), ([2, 0], 4.9)].map(|(posts, length)| Tape { posts, length });
    let found = Survey::of(tapes.into(), vec![2.4, 3.1, 2.2], MM).unwrap();
    let (base, [a, b]) = (35.51f64.sqrt(), [4.9f64.powi(2) - 0.04, 5.8f64.powi(2) - 0.81]);
    let x = (a - b + base * base) / (2.0 * base);
    near_point(found.posts[1], [base, 0.0, 3.1], 1e-9);
    near_point(found.posts[2], [x, (a - x * x).sqrt(), 2.2], 1e-9);
    assert!(found.doubts.is_empty() && found.spare() == 0 && !found.are_checked.contains(&true));
}

#[test]
fn seeded_plans_are_within_3_mm_or_warn() {
    let (mut random, mut worst, mut sound, mut concave) = (SplitMix64::new(7), 0.0f64, [0; 3], 0);
    for seed in 0..360 {
        let posts = seeded(&mut random, 3 + seed % 6);
        let plenty = seed / 6 % 3;
        let found = survey(&posts, &across(&posts, [0, 2, 99][plenty], &mut random)).unwrap();
        if found.doubts.is_empty() {
            let plan: Vec<Vec2> = posts.iter().map(Vec3::xy).collect();
            (worst, sound[plenty]) = (worst.max(miss(&found, &posts)), sound[plenty] + 1);
            concave += usize::from(polygon::convex_hull(plan).len() < posts.len());
        }
        assert!(!matches!(found.doubts[..], [Doubt::Disagree(_)]), "seed {seed}");
    }
    println!("with no doubt: {sound:?} of 120 each, {concave} concave, within {:.2} mm", worst / MM);
    assert!(worst < 3.0 * MM && sound[0] > 50 && sound[2] > 100 && concave > 40);
}

#[test]
fn with_two_spare_tapes_one_that_is_100_mm_off_is_named() {
    let (mut random, mut tried, mut alone, mut unchecked) = (SplitMix64::new(11), 0, 0, 0);
    for seed in 0..200 {
        let posts = seeded(&mut random, 5 + seed % 4);
        let (mut tapes, heights) = measured(&posts, &across(&posts, 2, &mut random));
        let wrong = random.below(tapes.len());
        let is_checked = Survey::of(tapes.clone(), heights.clone(), MM).unwrap().are_checked[wrong];
        tapes[wrong].length += if seed % 8 < 4 { 0.1 } else { -0.1 };
        match Survey::of(tapes, heights, MM).map(|found| found.doubts).as_deref() {
            Ok([Doubt::Disagree(named)]) => {
                assert!(
                    named.iter().any(|own| matches!(own, Suspect::Tape { index, .. } if *index == wrong)),
                    "seed {seed}"
                );
                (tried, alone) = (tried + 1, alone + usize::from(named.len() == 1));
            }
            found => {
                assert!(!is_checked, "seed {seed}: {found:?}");
                unchecked += 1;
            }
        }
    }
    println!("{tried} named, {alone} of them alone; {unchecked} that no other tape checks");
    assert!(tried > 120 && alone > 20);
}

#[test]
fn the_others_give_a_wrong_tape_or_height_its_true_reading() {
    let posts = level(&[(0.0, 0.0), (6.0, 0.0), (7.5, 4.0), (3.0, 7.0), (-1.5, 4.5), (-2.0, 2.0)]);
    let (tapes, heights) = measured(&posts, &all_diagonals(6));
    let doubts =
        |tapes: &[Tape], heights: &[f64]| Survey::of(tapes.into(), heights.into(), MM).unwrap().doubts;
    let (mut slipped, mut lowered) = (tapes.clone(), heights.clone());
    (slipped[7].length, lowered[5]) = (slipped[7].length + 0.9, lowered[5] - 0.8);
    let [Doubt::Disagree(named)] = &doubts(&slipped, &heights)[..] else { panic!() };
    assert!(
        matches!(named[..], [Suspect::Tape { index: 7, likely }] if (likely - tapes[7].length).abs() < 2.0 * MM)
    );
    let [Doubt::Disagree(named)] = &doubts(&tapes, &lowered)[..] else { panic!() };
    assert!(
        matches!(named[0], Suspect::Height { post: 5, likely } if (likely - 3.4).abs() < 0.05),
        "{named:?}"
    );
}

#[test]
fn a_spare_tape_tells_a_dart_from_a_kite() {
    let dart = level(&[(0.0, 0.0), (7.0, 0.0), (2.2, 2.0), (0.0, 6.0)]);
    assert!(miss(&survey(&dart, &[[0, 2]]).unwrap(), &dart) < 3.0 * MM);
    assert!(miss(&survey(&dart, &[[0, 2], [1, 3]]).unwrap(), &dart) < 3.0 * MM);
    // Its outer diagonal alone is taken to run across it, and the report has the other reading.
    let rival = survey(&dart, &[[1, 3]]).unwrap().passed_over.unwrap();
    assert_eq!(rival.measure, [0, 2]);
    near(rival.lengths[1], (dart[2] - dart[0]).norm(), 0.01);
}

#[test]
fn tapes_with_no_triangle_among_them_still_fix_the_posts() {
    let posts = level(&[(0.0, 0.0), (5.0, 0.0), (8.0, 2.0), (5.5, 7.0), (2.0, 5.5), (-3.0, 5.0)]);
    let found = survey(&posts, &[[0, 3], [1, 4], [2, 5]]).unwrap();
    assert!(found.misclosure() < 1e-6 && (miss(&found, &posts) < 3.0 * MM || !found.doubts.is_empty()));
}

#[test]
fn loose_flat_and_impossible_plans_are_said_to_be() {
    let posts = level(&[(0.0, 0.0), (5.0, 0.0), (8.0, 2.0), (5.5, 7.0), (2.0, 7.5), (-3.0, 5.0)]);
    // Enough tapes by their count, but two of them brace the same four posts.
    let Err(TapeError::TooFew(missing)) = survey(&posts, &[[0, 2], [1, 3], [0, 3]]) else { panic!() };
    assert!(missing.len() == 1 && survey(&posts, &[[0, 2], [1, 3], [0, 3], missing[0]]).is_ok());
    let flat = level(&[(0.0, 0.0), (4.0, 0.0), (8.0, 0.3), (4.0, 5.0)]);
    assert!(matches!(
        survey(&flat, &[[0, 2]]).unwrap().doubts[..],
        [Doubt::Weak { measure: Some([1, 3]), .. }]
    ));
    let open = [([0, 1], 9.0), ([1, 2], 4.0), ([2, 0], 4.0)].map(|(posts, length)| Tape { posts, length });
    assert_eq!(Survey::of(open.into(), vec![2.0; 3], MM).err(), Some(TapeError::NoPlan(Some([0, 2, 1]))));
}

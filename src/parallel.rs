//! Jobs on rayon's thread pool, with their results in order, so that no sum depends on the thread count.
//!
//! The jobs reach rayon through one pointer type. Its own adapters are compiled anew for each use, which is
//! worth it only where a job takes well under a microsecond.

use rayon::prelude::*;
use std::sync::{Mutex, PoisonError};

fn run(count: usize, job: &(dyn Fn(usize) + Sync)) {
    (0..count).into_par_iter().for_each(job);
}

fn run_both(first: &mut (dyn FnMut() + Send), second: &mut (dyn FnMut() + Send)) {
    rayon::join(first, second);
}

/// `job` of each index below `count`.
pub fn map<R: Send>(count: usize, job: impl Fn(usize) -> R + Sync) -> Vec<R> {
    let slots = empty_slots(count);
    run(count, &|index| *slots[index].lock().unwrap_or_else(PoisonError::into_inner) = Some(job(index)));
    results(slots)
}

/// `job` of each item.
pub fn each<'a, T: Sync, R: Send>(items: &'a [T], job: impl Fn(&'a T) -> R + Sync) -> Vec<R> {
    map(items.len(), |index| job(&items[index]))
}

pub fn join<A: Send, B: Send>(first: impl FnOnce() -> A + Send, second: impl FnOnce() -> B + Send) -> (A, B) {
    let (mut first, mut second, mut a, mut b) = (Some(first), Some(second), None, None);
    run_both(&mut || a = first.take().map(|job| job()), &mut || b = second.take().map(|job| job()));
    a.zip(b).expect("both jobs have run")
}

fn empty_slots<R>(count: usize) -> Vec<Mutex<Option<R>>> {
    (0..count).map(|_| Mutex::new(None)).collect()
}

fn results<R>(slots: Vec<Mutex<Option<R>>>) -> Vec<R> {
    slots.into_iter().map(|slot| slot.into_inner().ok().flatten().expect("every job has run")).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_come_in_order() {
        let (squares, lengths) = join(|| map(1000, |k| k * k), || each(&["a", "bcd"], |text| text.len()));
        assert!(squares.into_iter().eq((0..1000).map(|k| k * k)) && lengths == [1, 3]);
    }
}

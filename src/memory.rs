//! Room for the largest arrays.

use crate::error::{Error, ErrorKind, Result};

/// `count` zeros, whose pages are not touched until they are written.
pub fn zeros<T: bytemuck::Zeroable>(count: usize) -> Result<Vec<T>> {
    let mut values = bytemuck::try_zeroed_vec(count).map_err(|()| {
        Error::of_kind(
            ErrorKind::Limit,
            format!("there is not enough memory for {count} values"),
            "split the file",
        )
    })?;
    prefer_large_pages(&mut values);
    Ok(values)
}

/// Faulting a large array in, 4 kB at a time, takes longer than filling it.
#[cfg(target_os = "linux")]
pub fn prefer_large_pages<T>(values: &mut Vec<T>) {
    const LARGE_PAGE: usize = 2 << 20;
    let (start, bytes) = (values.as_mut_ptr().cast::<u8>(), values.capacity() * size_of::<T>());
    let skipped = start.align_offset(LARGE_PAGE);
    let length = bytes.saturating_sub(skipped) / LARGE_PAGE * LARGE_PAGE;
    if length > 0 {
        // SAFETY: the range lies within the vector's own allocation, and this advice changes no contents.
        #[expect(unsafe_code)]
        unsafe {
            libc::madvise(start.add(skipped).cast(), length, libc::MADV_HUGEPAGE);
        }
    }
}

#[cfg(not(target_os = "linux"))]
pub fn prefer_large_pages<T>(_: &mut Vec<T>) {}

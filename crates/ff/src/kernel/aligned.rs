//! The one buffer that starts on a cache line.

use std::ops::{Deref, DerefMut};

use bytemuck::Pod;

/// Sizes in bytes.
const CACHE_LINE: usize = 64;
const HUGE_PAGE: usize = 1 << 21;

/// Plain values that start on a cache line, or on a huge page if they fill one.
#[derive(Debug, Default)]
pub struct Aligned<T> {
    storage: Vec<T>,
    /// Where the aligned part starts.
    start: usize,
}

impl<T: Pod> Aligned<T> {
    /// `len` zeros. `T` is a primitive number, so that its size is its alignment.
    pub fn zeros(len: usize) -> Self {
        let align = if len * size_of::<T>() < HUGE_PAGE { CACHE_LINE } else { HUGE_PAGE };
        let mut storage = vec![T::zeroed(); len + align / size_of::<T>()];
        let start = storage.as_ptr().addr().wrapping_neg() % align / size_of::<T>();
        storage.truncate(start + len);
        if align == HUGE_PAGE {
            ask_for_huge_pages(bytemuck::cast_slice_mut(&mut storage[start..]));
        }
        Self { storage, start }
    }

    /// The first `len` values, of arbitrary content. A buffer that is too short is replaced.
    pub fn scratch(&mut self, len: usize) -> &mut [T] {
        if self.len() < len || self.storage.is_empty() {
            *self = Self::zeros(len);
        }
        &mut self[..len]
    }
}

impl<T: Pod> Clone for Aligned<T> {
    fn clone(&self) -> Self {
        let mut copy = Self::zeros(self.len());
        copy.copy_from_slice(self);
        copy
    }
}

impl<T> Deref for Aligned<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.storage[self.start..]
    }
}

impl<T> DerefMut for Aligned<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.storage[self.start..]
    }
}

/// Asks for huge pages within a buffer of several. They take far fewer faults to fill.
pub(super) fn prefer_huge_pages(memory: &mut [u8]) {
    if memory.len() >= 2 * HUGE_PAGE {
        let start = memory.as_ptr().addr().wrapping_neg() % HUGE_PAGE;
        let len = (memory.len() - start) / HUGE_PAGE * HUGE_PAGE;
        ask_for_huge_pages(&mut memory[start..start + len]);
    }
}

/// Strided passes over small pages miss the TLB on every access. A refusal does no harm.
fn ask_for_huge_pages(_memory: &mut [u8]) {
    #[cfg(all(target_os = "linux", not(miri)))]
    // SAFETY: the range is ours and starts on a page, and this advice changes no content.
    unsafe {
        libc::madvise(_memory.as_mut_ptr().cast(), _memory.len(), libc::MADV_HUGEPAGE);
    }
}

/// For a program, before it starts threads: makes the C library keep freed memory for reuse, and put
/// the start of the heap on huge pages. A short run otherwise spends a fifth of its time on page faults.
pub fn prepare_heap() {
    #[cfg(all(target_os = "linux", target_env = "gnu", not(miri)))]
    // SAFETY: the settings change no content, nor does the advice. The one block is never touched or freed.
    unsafe {
        const HEAP: usize = 8 * HUGE_PAGE;
        libc::mallopt(libc::M_MMAP_THRESHOLD, HEAP as i32);
        libc::mallopt(libc::M_TRIM_THRESHOLD, 4 * HEAP as i32);
        libc::mallopt(libc::M_TOP_PAD, HEAP as i32);
        // This block makes the heap grow, and ends about where a huge page starts.
        let start = (libc::sbrk(0).addr() + HUGE_PAGE / 8).next_multiple_of(HUGE_PAGE);
        let padding =
            std::hint::black_box(libc::malloc(start - libc::sbrk(0).addr() + HUGE_PAGE / 16));
        libc::mallopt(libc::M_TOP_PAD, HUGE_PAGE as i32 / 2);
        if !padding.is_null() && libc::sbrk(0).addr() > start {
            let heap = libc::sbrk(0);
            libc::madvise(heap.with_addr(start), heap.addr() - start, libc::MADV_HUGEPAGE);
        }
    }
}

/// For a program, before it starts a pool of so many threads: lets every two share a heap, unless the
/// environment has set their number. A heap of its own would start a thread on fresh, small pages.
pub fn share_heaps(_threads: usize) {
    #[cfg(all(target_os = "linux", target_env = "gnu", not(miri)))]
    if std::env::var_os("MALLOC_ARENA_MAX").is_none() {
        // SAFETY: the setting changes no content.
        unsafe { libc::mallopt(libc::M_ARENA_MAX, _threads.div_ceil(2).min(1 << 10) as i32) };
    }
}

//! An allocator for a host that must outlive a lack of memory, such as an interpreter.

use std::alloc::{GlobalAlloc, Layout, System};

/// Smaller blocks are taken without asking.
const LARGE: usize = 32 << 20;

/// The system's allocator, with two hooks. Neither may unwind, and both may allocate small blocks.
#[derive(Clone, Copy, Debug)]
pub struct GuardedHeap {
    /// Whether the heap may grow by this many bytes at once.
    pub admits: fn(usize) -> bool,
    /// Hears of a block that was refused. If it returns, the allocation fails as usual.
    pub refused: fn(usize),
}

impl GuardedHeap {
    #[inline]
    fn guard(&self, growth: usize, allocate: impl FnOnce() -> *mut u8) -> *mut u8 {
        let is_admitted = growth < LARGE || without_unwinding(|| (self.admits)(growth));
        let block = if is_admitted { allocate() } else { std::ptr::null_mut() };
        if block.is_null() {
            without_unwinding(|| (self.refused)(growth));
        }
        block
    }
}

#[cold]
fn without_unwinding<T>(hook: impl FnOnce() -> T + std::panic::UnwindSafe) -> T {
    std::panic::catch_unwind(hook).unwrap_or_else(|_| std::process::abort())
}

// SAFETY: each call is passed on to `System` as it is, or fails with null, and none unwinds.
unsafe impl GlobalAlloc for GuardedHeap {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        self.guard(layout.size(), || unsafe { System.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        self.guard(layout.size(), || unsafe { System.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        let growth = size.saturating_sub(layout.size());
        // SAFETY: the block is from `System`, and the caller keeps the same contract.
        self.guard(growth, || unsafe { System.realloc(block, layout, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the block is from `System`, and the caller keeps the same contract.
        unsafe { System.dealloc(block, layout) }
    }
}

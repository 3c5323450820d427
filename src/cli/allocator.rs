//! The binary's allocator: a small region for start-up, and then mimalloc, with huge pages for large blocks only.
//!
//! A short run's time is mostly page faults, and mimalloc takes a hundred to open its first arena and a page for each
//! size. Left to itself, it also asks Linux for huge pages everywhere, and clearing the first few is a quarter of a short
//! run. With none at all, a deep recursion spends a third of its time on page faults.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout};
use std::cell::UnsafeCell;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use mimalloc::MiMalloc;

const REGION_BYTES: usize = 384 << 10;

pub struct Allocator {
    /// The first blocks lie here side by side. None is ever reused, so a new one is all zeros.
    region: UnsafeCell<[u8; REGION_BYTES]>,
    used: AtomicUsize,
}

// SAFETY: `used` gives each byte of the region to one caller at most, and the allocator itself reads none but the caller's.
unsafe impl Sync for Allocator {}

impl Allocator {
    pub const fn new() -> Allocator {
        Allocator { region: UnsafeCell::new([0; REGION_BYTES]), used: AtomicUsize::new(0) }
    }

    /// The first request that does not fit closes the region.
    #[inline]
    fn take_from_region(&self, layout: Layout) -> Option<*mut u8> {
        if self.used.load(Relaxed) >= REGION_BYTES {
            return None;
        }
        let padded = (layout.size() + layout.align() - 1).min(REGION_BYTES + 1);
        let start = Some(self.used.fetch_add(padded, Relaxed)).filter(|start| start + padded <= REGION_BYTES)?;
        let block = self.region.get().cast::<u8>().wrapping_add(start);
        Some(block.map_addr(|address| address.next_multiple_of(layout.align())))
    }

    #[inline]
    fn is_in_region(&self, block: *mut u8) -> bool {
        block.addr().wrapping_sub(self.region.get().addr()) < REGION_BYTES
    }
}

// SAFETY: a block of the region has its layout's size and alignment, and overlaps no other. Any other is mimalloc's.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are those that mimalloc needs.
        let from_mimalloc = || prefer_huge_pages(unsafe { MiMalloc.alloc(layout) }, layout.size());
        self.take_from_region(layout).unwrap_or_else(from_mimalloc)
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        let from_mimalloc = || prefer_huge_pages(unsafe { MiMalloc.alloc_zeroed(layout) }, layout.size());
        self.take_from_region(layout).unwrap_or_else(from_mimalloc)
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        if !self.is_in_region(block) {
            // SAFETY: as above.
            return prefer_huge_pages(unsafe { MiMalloc.realloc(block, layout, size) }, size);
        }
        // SAFETY: the caller promises that the new size makes a layout. The two blocks are apart, and both that long.
        unsafe {
            let moved = self.alloc(Layout::from_size_align_unchecked(size, layout.align()));
            if !moved.is_null() {
                moved.copy_from_nonoverlapping(block, layout.size().min(size));
            }
            moved
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        if !self.is_in_region(block) {
            // SAFETY: the block is mimalloc's, and the caller's promises are those that it needs.
            unsafe { MiMalloc.dealloc(block, layout) }
        }
    }
}

#[inline]
fn prefer_huge_pages(block: *mut u8, size: usize) -> *mut u8 {
    const HUGE_PAGE: usize = 2 << 20;
    if size >= 2 * HUGE_PAGE && !block.is_null() {
        #[cfg(target_os = "linux")]
        // SAFETY: the range lies within the block, and this advice changes no content. A refusal does no harm.
        unsafe {
            let skipped = block.addr().next_multiple_of(HUGE_PAGE) - block.addr();
            libc::madvise(block.add(skipped).cast(), (size - skipped) / HUGE_PAGE * HUGE_PAGE, libc::MADV_HUGEPAGE);
        }
    }
    block
}

#[test]
fn blocks_are_aligned_and_keep_their_bytes_as_they_grow_out_of_the_region() {
    static ALLOCATOR: Allocator = Allocator::new();
    let layouts = (1..200).map(|turn| Layout::from_size_align(turn * 7, 1 << (turn % 8)).unwrap());
    // SAFETY: each block is used within its layout, and freed once with it.
    unsafe {
        let blocks: Vec<_> = layouts.map(|layout| (ALLOCATOR.alloc_zeroed(layout), layout)).collect();
        for (mark, &(block, layout)) in (1..).zip(&blocks) {
            assert!(ALLOCATOR.is_in_region(block) && block.addr().is_multiple_of(layout.align()));
            assert!(std::slice::from_raw_parts(block, layout.size()).iter().all(|&byte| byte == 0));
            block.write_bytes(mark, layout.size());
        }
        let mut outside = 0;
        for (mark, &(block, layout)) in (1..).zip(&blocks) {
            let grown = ALLOCATOR.realloc(block, layout, 4 * layout.size());
            assert!(std::slice::from_raw_parts(grown, layout.size()).iter().all(|&byte| byte == mark));
            outside += usize::from(!ALLOCATOR.is_in_region(grown));
            ALLOCATOR.dealloc(grown, Layout::from_size_align(4 * layout.size(), layout.align()).unwrap());
        }
        assert!(0 < outside && outside < blocks.len());
    }
}

//! The ways into and out of machine code. This is all of the tier's `unsafe` code.
//!
//! Running machine code trusts:
//!
//! 1. Cranelift, to compile the emitter's IR as it reads, and to leave `r15` alone. A debug build verifies the IR.
//! 2. The emitter, to use a word of an object only after a test of its tag and its size, or where the closure compiler
//!    knows the object. A debug build checks each such word.
//! 3. `Session::publish` and `Words::publish_heap`, to keep the context's pointers those of the live stack and heap whenever
//!    the code runs, with `frame_size` and `SPARE_SLOTS` slots above the ceiling. The code reads the heap's address again
//!    after each helper, and takes its frame back from each call.
//! 4. The closure compiler, to keep every register below `frame_size`, and to make every label the address of an entry;
//!    and `Tier::cover`, to give each address a word in the context before the code runs again.
//! 5. The tier, to outlive the call, and to run no code once mapping memory has failed.
//!
//! No Rust frame is ever skipped: a detour or a transfer drops only the frames of machine code above the last `enter`.

#![allow(unsafe_code)]

use std::arch::naked_asm;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::AtomicU64;

use super::{Detour, Session};
use crate::model::closure::action::Address;
use crate::model::native::tier::context::{Exit, Helper, NO_RESULT, Reason, Word, Words};
use crate::model::native::tier::units::UnitId;
use crate::runtime::Value;

/// A result and the address of the frame that returned it. With a frame of 0 the processor's stack is dropped, and the
/// first word is the code to go on with in the entry frame, or 0 for a detour.
#[repr(C)]
struct Returned(u64, usize);

impl Session<'_, '_, '_> {
    /// The context must be published. On a detour there is no result.
    pub(super) fn call_machine_code(&mut self, code: usize) -> Option<(Value, usize)> {
        let context = self.tier.context.pointer();
        self.tier.context.words().set(Word::NoCode, no_code_entry());
        // SAFETY: `code` is an entry of this context, and the module's comment lists what it relies on. The helpers get
        // `self` back from the pointer, and nothing else uses it until the call returns.
        let Returned(value, frame) = unsafe { enter(context, code, std::ptr::from_mut(self).cast()) };
        (frame != 0).then_some((Value::from_bits(value), frame))
    }
}

impl<'c> Words<'c> {
    /// What machine code has left for a helper, or for a function that has no code.
    #[inline]
    pub(super) fn operands(self) -> &'c [Value] {
        let words = &self.0[Word::Operands as usize..];
        // SAFETY: a value is any 64 bits. Only machine code writes these words, and it cannot run meanwhile: the
        // words are borrowed from the session, which entering takes by `&mut`, or lent to a helper, which enters none.
        unsafe { std::slice::from_raw_parts(words.as_ptr().cast(), words.len()) }
    }
}

/// Calls `code` in the entry frame. While the frame that returns has a caller with machine code, it goes on there.
#[unsafe(naked)]
unsafe extern "sysv64" fn enter(context: *const AtomicU64, code: usize, session: *mut ()) -> Returned {
    naked_asm!(
        "push rbp", "push rbx", "push r12", "push r13", "push r14", "push r15",
        "mov r15, rdi",
        "push [r15 + {session}]", "push [r15 + {entry_stack}]", "push rax",
        "mov [r15 + {session}], rdx",
        "lea rax, [rsp - 8]",
        "mov [r15 + {entry_stack}], rax",
        "mov rax, rsi",
        "4:",
        "test rax, rax", "jz 3f",
        "mov r11, rax",
        "mov rdi, [r15 + {entry_frame}]",
        "2:",
        "mov rsi, [rdi + 8]", "mov rdx, [rdi + 16]", "mov rcx, [rdi + 24]", "mov r8, [rdi + 32]", "mov r9, [rdi + 40]",
        "call r11",
        "test rcx, rcx", "jz 4b",
        // The link holds the caller's address, and above that its distance.
        "mov edx, [rcx + 4]", "shl rdx, 3", "mov rdi, rcx", "sub rdi, rdx",
        "cmp rdi, [r15 + {floor}]", "jb 3f",
        "mov edx, [rcx]", "mov r11, [r15 + {entries} + 8 * rdx]",
        "cmp r11, [r15 + {no_code}]", "je 3f",
        "mov [rcx], rax",
        "mov [r15 + {entry_frame}], rdi",
        "jmp 2b",
        "3:",
        "mov rdx, rcx",
        "pop rcx", "pop [r15 + {entry_stack}]", "pop [r15 + {session}]",
        "pop r15", "pop r14", "pop r13", "pop r12", "pop rbx", "pop rbp",
        "ret",
        session = const Word::Session.offset(),
        entry_stack = const Word::EntryStack.offset(),
        entry_frame = const Word::EntryFrame.offset(),
        floor = const Word::Floor.offset(),
        entries = const Word::Entries.offset(),
        no_code = const Word::NoCode.offset(),
    )
}

/// Called as a unit is, with the awaited frame, an exit and the unit. With no frame it returns straight to `enter`.
#[unsafe(naked)]
unsafe extern "sysv64" fn leave() {
    naked_asm!(
        "push rbp",
        "mov rcx, [r15 + {session}]",
        "call {serve}",
        "pop rbp",
        "mov rcx, rdx",
        "test rdx, rdx", "jz 2f",
        "ret",
        // A `ret` would be predicted to go to one of the frames that are dropped.
        "2:",
        "mov rsp, [r15 + {entry_stack}]", "pop r11", "jmp r11",
        session = const Word::Session.offset(),
        entry_stack = const Word::EntryStack.offset(),
        serve = sym serve,
    )
}

/// Stands in for a function that has no code. The callee's address is also an exit whose reason is `NoCode`.
#[unsafe(naked)]
unsafe extern "sysv64" fn no_code() {
    naked_asm!(
        "mov [r15 + {operands}], rsi", "mov [r15 + {operands} + 8], rdx", "mov [r15 + {operands} + 16], rcx",
        "mov [r15 + {operands} + 24], r8", "mov [r15 + {operands} + 32], r9",
        "mov rsi, [r15 + {callee}]",
        "jmp {leave}",
        operands = const Word::Operands.offset(),
        callee = const Word::Callee.offset(),
        leave = sym leave,
    )
}

/// The code of [`Address::UNDERFLOW`].
#[unsafe(naked)]
unsafe extern "sysv64" fn underflow() {
    naked_asm!(
        "mov esi, {exit}",
        "jmp {leave}",
        exit = const Exit { address: Address::UNDERFLOW, reason: Reason::Routine, depth: 0 }.pack(),
        leave = sym leave,
    )
}

/// Calls the helper that is its third argument on the other two, and changes no register. The result goes to the
/// context. A rare path that calls this costs the common one nothing.
#[unsafe(naked)]
unsafe extern "sysv64" fn preserving() {
    naked_asm!(
        "push rax", "push rcx", "push rdx", "push rsi", "push rdi", "push r8", "push r9", "push r10", "push r11",
        "sub rsp, 256",
        ".irp n, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15", r"movaps [rsp + 16 * \n], xmm\n", ".endr",
        "mov rax, rdx",
        "mov rdx, [r15 + {session}]", "mov rcx, r15",
        "call rax",
        "mov [r15 + {result}], rax",
        ".irp n, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15", r"movaps xmm\n, [rsp + 16 * \n]", ".endr",
        "add rsp, 256",
        "pop r11", "pop r10", "pop r9", "pop r8", "pop rdi", "pop rsi", "pop rdx", "pop rcx", "pop rax",
        "ret",
        session = const Word::Session.offset(),
        result = const Word::Result.offset(),
    )
}

extern "sysv64" fn serve(awaited: usize, exit: u64, unit: u32, session: &mut Session) -> Returned {
    let exit = Exit::unpack(exit);
    // A panic, as of the caller's output, must not unwind through machine code.
    let work = AssertUnwindSafe(|| match session.detour {
        Some(_) => Ok(Returned(0, 0)),
        None if session.can_transfer(exit) => session.transfer(awaited, exit).map(|code| Returned(code as u64, 0)),
        None => session.serve(awaited, exit, UnitId(unit)).map(|(value, frame)| Returned(value.bits(), frame)),
    });
    match catch_unwind(work).unwrap_or_else(|payload| Err(Detour::Panic(payload))) {
        Ok(returned) => returned,
        Err(detour) => {
            session.detour = Some(detour);
            Returned(0, 0)
        }
    }
}

pub(in super::super) fn helper_entry(helper: Helper) -> usize {
    macro_rules! entry {
        ($method:ident) => {{
            extern "sysv64" fn entry(first: u64, second: u64, session: &mut Session, words: Words) -> u64 {
                let result = catch_unwind(AssertUnwindSafe(|| session.$method(first, second, words)));
                result.map_err(|payload| session.detour = Some(Detour::Panic(payload))).unwrap_or(NO_RESULT).bits()
            }
            entry as *const () as usize
        }};
    }
    match helper {
        Helper::Primitive => entry!(run_primitive),
        Helper::CallPrimitive => entry!(call_primitive),
        Helper::Evaluate => entry!(evaluate),
        Helper::Control => entry!(control),
        Helper::BufferAscii => entry!(buffer_ascii),
        Helper::Store => entry!(store),
        Helper::CheckWord => entry!(check_word),
    }
}

pub(in super::super) fn leave_entry() -> usize {
    leave as *const () as usize
}

#[inline]
pub(in super::super) fn no_code_entry() -> usize {
    no_code as *const () as usize
}

pub(in super::super) fn underflow_entry() -> usize {
    underflow as *const () as usize
}

pub(in super::super) fn preserving_entry() -> usize {
    preserving as *const () as usize
}

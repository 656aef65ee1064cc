//! The budgets of a process: its workspace, which all the stacks share, and its steps.

use crate::machine::Machine;
use crate::messages::Aborted;

/// How many characters may gather before they are written and the workspace is checked.
pub(crate) const BATCH: usize = 1 << 14;

/// The most that may be taken between two counts of what is in use.
const LARGEST_ALLOWANCE: usize = 1 << 20;

/// The system is taken to have this much, without being asked.
const FIRST_PROBE: usize = 1 << 22;

pub(crate) struct Budget {
    /// In bytes.
    pub workspace: usize,
    /// What may still be taken before the next count.
    allowance: usize,
    /// The system has had room for this much in use.
    probed: usize,
    /// The length of `values` at which the next count is due.
    pub next_check: usize,
    /// The most macro calls allowed, less the inserts that have had frames.
    pub steps: i64,
}

impl Budget {
    pub fn new(workspace: usize, steps: i64) -> Self {
        Budget { workspace, allowance: 0, probed: FIRST_PROBE, next_check: 0, steps }
    }

    /// Whether a check is due, with so many values held and calls performed.
    #[inline]
    pub fn is_due(&self, values: usize, performed: i64) -> bool {
        values >= self.next_check || performed > self.steps
    }

    /// Takes `bytes`, if that needs no count.
    #[inline]
    pub fn affords(&mut self, bytes: usize) -> bool {
        self.allowance.checked_sub(bytes).map(|left| self.allowance = left).is_some()
    }

    /// Whether the system would let the stacks grow on from `used`. A vector that could not grow would end the
    /// process with no message, so under a cap on memory the workspace must be found full first.
    fn has_backing(&mut self, used: usize) -> bool {
        if used > self.probed {
            let mut room = Vec::<u8>::new();
            if room.try_reserve_exact(used.saturating_mul(4)).is_err() {
                return false;
            }
            std::hint::black_box(&room);
            self.probed = used + used / 4;
        }
        true
    }
}

impl Machine<'_> {
    /// Whether it is time to write the output and check the budgets.
    #[inline]
    pub fn needs_check(&self) -> bool {
        self.budget.is_due(self.values.len(), self.performed)
    }

    #[inline(never)]
    pub fn check(&mut self) -> Result<(), Aborted> {
        if self.performed > self.budget.steps {
            return Err(self.abort_for_steps());
        }
        self.write_output()?;
        self.count_storage(0)?;
        self.budget.next_check = self.values.len() + BATCH.min(self.budget.workspace / 16);
        Ok(())
    }

    /// Aborts the process unless the workspace has room for `bytes` more.
    #[inline]
    pub fn require(&mut self, bytes: usize) -> Result<(), Aborted> {
        if self.budget.affords(bytes) { Ok(()) } else { self.count_storage(bytes) }
    }

    #[inline(never)]
    fn count_storage(&mut self, more: usize) -> Result<(), Aborted> {
        let used = size_of_val(self.unwritten())
            + size_of_val(&self.input.chars[..])
            + size_of_val(&self.pieces[..])
            + size_of_val(&self.calls[..])
            + size_of_val(&self.marks[..])
            + size_of_val(&self.scratch.open[..])
            + size_of_val(&self.labels[..])
            + size_of_val(&self.temporaries[..])
            + size_of_val(&self.permanents[..])
            + self.characters.storage()
            + self.environment.storage();
        let used = used.saturating_add(more);
        // An owner is a 32-bit place in `calls`.
        if used > self.budget.workspace || self.calls.len() >= 1 << 31 || !self.budget.has_backing(used) {
            return Err(self.abort_for_storage(used));
        }
        self.budget.allowance = LARGEST_ALLOWANCE.min(self.budget.workspace - used);
        Ok(())
    }
}

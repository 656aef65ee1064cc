//! Standard input, as a simulated machine reads it.

use std::io::{self, Read, Write};

pub struct Keyboard {
    /// The program asks whether a key is ready, and must not be held up if none is.
    polled: bool,
    /// Whether the last look found nothing.
    idle: bool,
}

impl Keyboard {
    pub fn new(polled: bool) -> Keyboard {
        Keyboard { polled, idle: false }
    }

    /// A pipe is given a moment to fill, so that a program at the end of one behaves the same each time.
    #[cfg(unix)]
    fn poll(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        use rustix::event::{PollFd, PollFlags, Timespec, poll};
        let patience = Timespec { tv_sec: 0, tv_nsec: if self.idle { 0 } else { 20_000_000 } };
        self.idle = poll(&mut [PollFd::new(&io::stdin(), PollFlags::IN)], Some(&patience))? == 0;
        // Past the buffer of `Stdin`, in which `poll` could not see what is left.
        if self.idle { Err(io::ErrorKind::WouldBlock.into()) } else { Ok(rustix::io::read(io::stdin(), buffer)?) }
    }

    #[cfg(not(unix))]
    fn poll(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        io::stdin().read(buffer)
    }
}

impl Read for Keyboard {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // A prompt need not end its line.
        io::stdout().flush()?;
        if self.polled { self.poll(buffer) } else { io::stdin().read(buffer) }
    }
}

//! The store, as the processor sees it: words in the data space, and elements of any size anywhere.

use super::Halt;
use super::console::{self, Console};
use crate::m32s::memory_map::{DEVICE_START, MEMORY_END, TABLE_START};

pub struct Memory<'a> {
    bytes: Box<[u8; DEVICE_START]>,
    pub console: Console<'a>,
}

/// An element of an array, by the place of its first bit. The high bits of a byte come first.
#[derive(Clone, Copy)]
pub struct Element {
    address: usize,
    bit: i32,
    bits: i32,
}

/// An index is signed, except among parts of bytes, where an array may well have more than 32,768 elements.
pub fn bit_offset(index: i32, bits: i32) -> i32 {
    bits * if bits < 8 { index & 0xFFFF } else { index }
}

impl Element {
    /// In the data space, from a byte address.
    pub fn at(address: i32, index: i32, bits: i32) -> Element {
        let offset = bit_offset(index, bits);
        Element { address: usize::from((address + (offset >> 3)) as u16), bit: offset & 7, bits }
    }

    /// Anywhere, from a base: a quarter of an address.
    pub fn based(base: i32, index: i32, bits: i32) -> Element {
        let offset = bit_offset(index, bits);
        Element { address: (4 * (base & 0xFFFF) + (offset >> 3)) as usize % MEMORY_END, bit: offset & 7, bits }
    }

    fn addresses(self) -> impl Iterator<Item = usize> {
        (self.address..self.address + self.bits as usize / 8).map(|address| address % MEMORY_END)
    }

    /// The shift and the mask that pick a part of a byte.
    fn part(self) -> (i32, i32) {
        (8 - self.bits - self.bit, (1 << self.bits) - 1)
    }
}

impl<'a> Memory<'a> {
    /// Gives nothing if the tables do not fit.
    pub fn new(tables: &[u8], console: Console<'a>) -> Option<Self> {
        let mut bytes: Box<[u8; DEVICE_START]> = vec![0; DEVICE_START].try_into().ok()?;
        bytes.get_mut(TABLE_START..TABLE_START + tables.len())?.copy_from_slice(tables);
        Some(Memory { bytes, console })
    }

    pub fn byte(&self, address: u16) -> i32 {
        self.bytes[usize::from(address)].into()
    }

    pub fn set_byte(&mut self, address: u16, value: i32) {
        self.bytes[usize::from(address)] = value as u8;
    }

    /// A word, with its sign extended.
    pub fn word(&self, address: u16) -> i32 {
        let at = usize::from(address);
        i16::from_be_bytes([self.bytes[at], self.bytes[at + 1]]).into()
    }

    pub fn set_word(&mut self, address: u16, value: i32) {
        self.bytes[usize::from(address)..][..2].copy_from_slice(&(value as u16).to_be_bytes());
    }

    pub fn double(&self, address: u16) -> i32 {
        (self.word(address) << 16) | (self.word(address.wrapping_add(2)) & 0xFFFF)
    }

    pub fn set_double(&mut self, address: u16, value: i32) {
        self.set_word(address, value >> 16);
        self.set_word(address.wrapping_add(2), value);
    }

    /// The bits of an element, with zeros above them.
    #[inline]
    pub fn get(&mut self, element: Element) -> Result<i32, Halt> {
        match element.bits {
            16 => Ok((self.read(element.address)? << 8) | self.read((element.address + 1) % MEMORY_END)?),
            8.. => element.addresses().try_fold(0, |high, address| Ok((high << 8) | self.read(address)?)),
            _ => {
                let (shift, mask) = element.part();
                Ok((self.read(element.address)? >> shift) & mask)
            }
        }
    }

    #[inline]
    pub fn put(&mut self, element: Element, value: i32) -> Result<(), Halt> {
        if element.bits < 8 {
            let (shift, mask) = element.part();
            let others = self.read(element.address)? & !(mask << shift);
            return self.write(element.address, others | ((value & mask) << shift));
        }
        element
            .addresses()
            .zip(1..)
            .try_for_each(|(address, nth)| self.write(address, value >> (element.bits - 8 * nth)))
    }

    #[inline]
    fn read(&mut self, address: usize) -> Result<i32, Halt> {
        match self.bytes.get(address) {
            Some(&byte) => Ok(byte.into()),
            None => Ok(self.console.read(console_offset(address)?)?.into()),
        }
    }

    #[inline]
    fn write(&mut self, address: usize, value: i32) -> Result<(), Halt> {
        match self.bytes.get_mut(address) {
            Some(byte) => *byte = value as u8,
            None => self.console.write(console_offset(address)?, value as u8)?,
        }
        Ok(())
    }
}

fn console_offset(address: usize) -> Result<usize, Halt> {
    Some(address - DEVICE_START).filter(|&offset| offset < console::BYTES).ok_or(Halt::NoDevice(address))
}

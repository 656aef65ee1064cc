//! Arithmetic in 16 or 32 bits, with the two indicators. A value is held with its sign extended.

use super::Halt;

#[derive(Default)]
pub struct Indicators {
    pub carry: bool,
    pub overflow: bool,
}

fn signed<const BITS: u32>(value: i64) -> i32 {
    (value as i32) << (32 - BITS) >> (32 - BITS)
}

fn unsigned<const BITS: u32>(value: i32) -> i64 {
    i64::from(value) & ((1 << BITS) - 1)
}

impl Indicators {
    /// Cuts a result to size, and notes whether that changed it.
    pub fn cut<const BITS: u32>(&mut self, exact: i64) -> i32 {
        let result = signed::<BITS>(exact);
        self.overflow = i64::from(result) != exact;
        result
    }

    pub fn add<const BITS: u32>(&mut self, a: i32, b: i32) -> i32 {
        self.carry = (unsigned::<BITS>(a) + unsigned::<BITS>(b)) >> BITS != 0;
        self.cut::<BITS>(i64::from(a) + i64::from(b))
    }

    pub fn subtract<const BITS: u32>(&mut self, a: i32, b: i32) -> i32 {
        self.carry = unsigned::<BITS>(a) >= unsigned::<BITS>(b);
        self.cut::<BITS>(i64::from(a) - i64::from(b))
    }

    pub fn multiply<const BITS: u32>(&mut self, a: i32, b: i32) -> i32 {
        self.cut::<BITS>(i64::from(a) * i64::from(b))
    }

    /// Rounds toward zero.
    pub fn divide<const BITS: u32>(&mut self, a: i32, b: i32) -> Result<i32, Halt> {
        Ok(self.cut::<BITS>(i64::from(a).checked_div(b.into()).ok_or(Halt::ZeroDivisor)?))
    }
}

/// The remainder that has the sign of the divisor.
pub fn modulo(a: i32, b: i32) -> Result<i32, Halt> {
    if b == 0 {
        return Err(Halt::ZeroDivisor);
    }
    let remainder = a.wrapping_rem(b);
    Ok(if remainder != 0 && (remainder < 0) != (b < 0) { remainder + b } else { remainder })
}

pub fn shift_signed(value: i32, count: u16) -> i32 {
    value >> count.min(31)
}

pub fn shift_right<const BITS: u32>(value: i32, count: u16) -> i32 {
    (unsigned::<BITS>(value) >> count.min(32)) as i32
}

pub fn shift_left(value: i32, count: u16) -> i32 {
    value.checked_shl(count.into()).unwrap_or(0)
}

pub fn rotate<const BITS: u32>(value: i32, count: u16) -> i32 {
    let shifted = unsigned::<BITS>(value) << (u32::from(count) % BITS);
    (shifted | (shifted >> BITS)) as i32
}

/// The bits of a word that a field takes up.
pub fn field_mask(width: i32, position: i32) -> Result<i32, Halt> {
    if width < 0 || !(0..16).contains(&position) || width + position > 16 {
        return Err(Halt::Field { width, position });
    }
    Ok(((1 << width) - 1) << position)
}

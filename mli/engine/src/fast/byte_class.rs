//! Finding the bytes of a set, 64 at a time.

pub(crate) const CHUNK: usize = 64;

/// A set of bytes, laid out for a vector shuffle: the top bit of a byte picks a table, its low four bits
/// an element, and the three between a bit of that.
#[derive(Clone, Copy, Default)]
pub(crate) struct ByteClass([[u8; 16]; 2]);

impl ByteClass {
    #[inline]
    fn place(byte: u8) -> (usize, usize, u8) {
        (usize::from(byte >> 7), usize::from(byte & 15), 1 << (byte >> 4 & 7))
    }

    #[inline]
    pub fn set(&mut self, byte: u8, member: bool) {
        let (table, element, bit) = Self::place(byte);
        self.0[table][element] = self.0[table][element] & !bit | if member { bit } else { 0 };
    }

    #[inline]
    pub fn has(&self, byte: u8) -> bool {
        let (table, element, bit) = Self::place(byte);
        self.0[table][element] & bit != 0
    }

    /// Bit `i` is set if `bytes[i]` is a member. It looks at the first `CHUNK` bytes.
    #[inline]
    pub fn members(&self, bytes: &[u8]) -> u64 {
        #[cfg(target_arch = "x86_64")]
        if let Some(chunk) = bytes.first_chunk()
            && std::arch::is_x86_feature_detected!("avx2")
        {
            // SAFETY: the function needs only AVX2, which the processor has just been found to have.
            #[allow(unsafe_code)]
            return unsafe { self.members_by_avx2(chunk) };
        }
        self.members_one_by_one(bytes)
    }

    fn members_one_by_one(&self, bytes: &[u8]) -> u64 {
        bytes.iter().take(CHUNK).enumerate().fold(0, |mask, (i, &byte)| mask | u64::from(self.has(byte)) << i)
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2")]
    fn members_by_avx2(&self, chunk: &[u8; CHUNK]) -> u64 {
        use std::arch::x86_64::*;

        let [low, high] = self.0.map(u128::from_le_bytes);
        let low = _mm256_setr_epi64x(low as i64, (low >> 64) as i64, low as i64, (low >> 64) as i64);
        let high = _mm256_setr_epi64x(high as i64, (high >> 64) as i64, high as i64, (high >> 64) as i64);
        let bits = _mm256_set1_epi64x(i64::from_le_bytes([1, 2, 4, 8, 16, 32, 64, 128]));
        let (words, mut members) = (chunk.as_chunks().0, 0);
        for half in [0, 4] {
            let [a, b, c, d] = [words[half], words[half + 1], words[half + 2], words[half + 3]];
            let word = i64::from_le_bytes;
            let text = _mm256_setr_epi64x(word(a), word(b), word(c), word(d));
            // A shuffle gives 0 for an index whose top bit is set, so each byte draws on one table.
            let flipped = _mm256_xor_si256(text, _mm256_set1_epi8(i8::MIN));
            let element = _mm256_or_si256(_mm256_shuffle_epi8(low, text), _mm256_shuffle_epi8(high, flipped));
            let bit = _mm256_shuffle_epi8(bits, _mm256_and_si256(_mm256_srli_epi16::<4>(text), _mm256_set1_epi8(7)));
            let found = _mm256_cmpeq_epi8(_mm256_and_si256(element, bit), bit);
            members |= u64::from(_mm256_movemask_epi8(found) as u32) << (8 * half);
        }
        members
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_way_of_searching_finds_the_members() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let (mut class, mut members) = (ByteClass::default(), [false; 256]);
            for _ in 0..rng.usize(..400) {
                let (byte, member) = (rng.u8(..), rng.u8(..4) != 0);
                class.set(byte, member);
                members[usize::from(byte)] = member;
            }
            let bytes: Vec<u8> = (0..rng.usize(..3 * CHUNK)).map(|_| rng.u8(..)).collect();
            let wanted = (0..bytes.len().min(CHUNK)).filter(|&i| members[usize::from(bytes[i])]).map(|i| 1 << i).sum();
            assert_eq!((class.members(&bytes), class.members_one_by_one(&bytes)), (wanted, wanted));
        }
    }
}

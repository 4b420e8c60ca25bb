//! Exact rational numbers whose arithmetic reports overflow.

use std::{fmt, str::FromStr};

use num_rational::Ratio;
use num_traits::{CheckedAdd, CheckedDiv, CheckedMul, CheckedSub};

use crate::Error;

/// An exact rational: a timestamp, a duration, or the value of a numeric signal.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Time(Ratio<i128>);

impl Time {
    /// The number 0.
    pub const ZERO: Self = Self(Ratio::new_raw(0, 1));

    /// `numerator / denominator`, in lowest terms.
    pub fn new(numerator: i128, denominator: i128) -> Result<Self, Error> {
        if denominator == 0 {
            return Err(Error::NotANumber);
        }
        if numerator == i128::MIN || denominator == i128::MIN {
            return Err(Error::Overflow);
        }
        Ok(Self(Ratio::new(numerator, denominator)))
    }

    /// The numerator in lowest terms. It carries the sign.
    pub fn numerator(self) -> i128 {
        *self.0.numer()
    }

    /// The denominator in lowest terms. It is positive.
    pub fn denominator(self) -> i128 {
        *self.0.denom()
    }

    /// The largest integer that is not above this number.
    pub fn floor(self) -> i128 {
        self.numerator().div_euclid(self.denominator())
    }

    /// `self + other`.
    pub fn plus(self, other: Self) -> Result<Self, Error> {
        self.combine(other, i128::checked_add, Ratio::checked_add)
    }

    /// `self − other`.
    pub fn minus(self, other: Self) -> Result<Self, Error> {
        self.combine(other, i128::checked_sub, Ratio::checked_sub)
    }

    /// `self × other`.
    pub fn times(self, other: Self) -> Result<Self, Error> {
        self.combine(other, i128::checked_mul, Ratio::checked_mul)
    }

    /// `self / other`. Division by 0 is an overflow.
    pub fn over(self, other: Self) -> Result<Self, Error> {
        Self::exact(self.0.checked_div(&other.0))
    }

    /// The largest number of which both are whole multiples. The gcd of 0 and `x` is `|x|`.
    pub fn gcd(self, other: Self) -> Result<Self, Error> {
        let shared = num_integer::gcd(self.denominator(), other.denominator());
        let denominator = (self.denominator() / shared).checked_mul(other.denominator());
        Self::new(
            num_integer::gcd(self.numerator(), other.numerator()),
            denominator.ok_or(Error::Overflow)?,
        )
    }

    /// Whole numbers skip the reduction to lowest terms, which is slow.
    fn combine(
        self,
        other: Self,
        on_integers: impl Fn(i128, i128) -> Option<i128>,
        on_fractions: impl Fn(&Ratio<i128>, &Ratio<i128>) -> Option<Ratio<i128>>,
    ) -> Result<Self, Error> {
        Self::exact(if self.denominator() == 1 && other.denominator() == 1 {
            on_integers(self.numerator(), other.numerator()).map(Ratio::from_integer)
        } else {
            on_fractions(&self.0, &other.0)
        })
    }

    /// `i128::MIN` is kept out because it has no negation.
    fn exact(result: Option<Ratio<i128>>) -> Result<Self, Error> {
        let fits = result.filter(|ratio| *ratio.numer() != i128::MIN);
        fits.map(Self).ok_or(Error::Overflow)
    }

    /// The number as `digits / 10^places` with the fewest places, if there is such a form.
    fn decimal(self) -> Option<(i128, u32)> {
        let places = (0..=38).find(|&places| 10_i128.pow(places) % self.denominator() == 0)?;
        let factor = 10_i128.pow(places) / self.denominator();
        Some((self.numerator().checked_mul(factor)?, places))
    }
}

impl From<i64> for Time {
    fn from(whole: i64) -> Self {
        Self(Ratio::from_integer(whole.into()))
    }
}

/// Reads `3`, `-0.25`, `1e-3` or `3/2`.
impl FromStr for Time {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        if let Some((numerator, denominator)) = text.split_once('/') {
            return Self::new(integer(numerator)?, integer(denominator)?);
        }
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        if !fraction.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(Error::NotANumber);
        }
        let places = fraction.trim_end_matches('0').len().max(1).min(fraction.len());
        let digits = Self::new(integer(&[whole, &fraction[..places]].concat())?, 1)?;
        let shift = integer(exponent)?.saturating_sub(places as i128);
        let power =
            u32::try_from(shift.unsigned_abs()).ok().and_then(|power| 10_i128.checked_pow(power));
        let power = Self::new(power.ok_or(Error::Overflow)?, 1)?;
        if shift < 0 { digits.over(power) } else { digits.times(power) }
    }
}

fn integer(text: &str) -> Result<i128, Error> {
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(Error::NotANumber);
    }
    text.parse().map_err(|_| Error::Overflow)
}

/// Writes an integer or a decimal where that is exact, and a fraction otherwise.
impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&match self.decimal() {
            Some((digits, 0)) => digits.to_string(),
            Some((digits, places)) => {
                let sign = if digits < 0 { "-" } else { "" };
                let (digits, one) = (digits.unsigned_abs(), 10_u128.pow(places));
                let width = places as usize;
                format!("{sign}{}.{:0width$}", digits / one, digits % one)
            }
            None => format!("{}/{}", self.numerator(), self.denominator()),
        })
    }
}

impl fmt::Debug for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

//! Colours, and the scales that figures are shown on.

use crate::geometry::locate;
use std::fmt;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Colour(pub [u8; 3]);

impl Colour {
    pub const INK: Self = Self([24, 32, 44]);
    pub const GREY: Self = Self([140, 148, 158]);
    pub const WHITE: Self = Self([255, 255, 255]);
    pub const CLOTH: Self = Self([206, 224, 240]);
    pub const COMB: Self = Self([92, 168, 204]);
    pub const BLUE: Self = Self([36, 96, 190]);
    pub const GREEN: Self = Self([30, 130, 76]);
    pub const RED: Self = Self([200, 44, 40]);

    /// From low to high, for a quantity with no natural zero.
    pub const RISING: [Self; 4] =
        [Self([74, 128, 186]), Self([120, 190, 196]), Self([226, 228, 170]), Self([240, 170, 96])];

    /// From shadow to full light.
    pub const LIT: [Self; 3] = [Self([84, 116, 152]), Self([156, 186, 212]), Self([236, 243, 250])];

    /// From none to much.
    pub const HEAT: [Self; 4] =
        [Self([232, 240, 246]), Self([250, 224, 140]), Self([240, 146, 70]), Self([190, 40, 44])];
    /// From negative through zero to positive.
    pub const DIVERGING: [Self; 5] = [
        Self([28, 76, 160]),
        Self([126, 176, 220]),
        Self([246, 246, 242]),
        Self([242, 160, 120]),
        Self([176, 32, 40]),
    ];

    /// The colour at `share`, from 0 to 1, of a scale.
    pub fn on_scale(scale: &[Self], share: f64) -> Self {
        let stops: Vec<f64> = crate::geometry::spaced(0.0, 1.0, scale.len() - 1).collect();
        let (index, t) = locate(&stops, share.clamp(0.0, 1.0));
        Self([0, 1, 2].map(|k| {
            (f64::from(scale[index].0[k]) * (1.0 - t) + f64::from(scale[index + 1].0[k]) * t).round() as u8
        }))
    }

    pub fn shaded(self, brightness: f64) -> Self {
        Self(self.0.map(|value| (f64::from(value) * brightness).round() as u8))
    }
}

impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{:02x}{:02x}{:02x}", self.0[0], self.0[1], self.0[2])
    }
}

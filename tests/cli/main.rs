//! The program as users run it.

mod errors;
mod outputs;
mod patterns;
mod real_data;
mod shapes;
mod support;
mod tanks;

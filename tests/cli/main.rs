//! The program as users run it.

mod errors;
mod outputs;
mod real_data;
mod shapes;
mod support;

//! What was released keeps working. Each release has a folder of specs with the reports that it gave, and a
//! module that uses each of its public items. Later releases add to these, and change them only to correct
//! a wrong result.

mod library_0_1;
mod library_0_2;
mod reports;

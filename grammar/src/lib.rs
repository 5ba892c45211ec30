//! Internal to `conc`, with no stable API: the grammar of the modelling language.

#[derive(pest_derive::Parser)]
#[grammar = "conc.pest"]
pub struct Grammar;

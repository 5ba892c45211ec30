//! Internal to `conc`, with no stable API: the grammar of the modelling language.

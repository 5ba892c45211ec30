//! Internal to `conc`, with no stable API: temporal formulas to automata.

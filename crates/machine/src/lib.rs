//! Internal to `conc`, with no stable API: what one step means.

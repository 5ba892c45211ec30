//! Internal to `conc`, with no stable API: packed states and the parallel search.

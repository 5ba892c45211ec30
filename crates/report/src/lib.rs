//! Internal to `conc`, with no stable API: results to text, JSON and pictures.

//! Pairs the variables, then the statements, of two programs.

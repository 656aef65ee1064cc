//! The ML/I macro processor as a library.

//! Runs the mechanism inside an upper-bound certificate.

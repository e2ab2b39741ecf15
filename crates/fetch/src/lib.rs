//! Keeps a local archive up to date from datos.gov.co.

//! Runs a YAML graph of stages over a content-addressed cache. Knows nothing of wind.

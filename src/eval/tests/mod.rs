mod properties;
mod reasons;

mod audit;
mod guard;
mod layout;
mod sources;
mod store;
mod support;

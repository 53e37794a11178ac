//! One job to one reply, with its budget and its panic boundary.

"""A finding as the claim and the proof of a certificate, which docs/certificates.md specifies."""

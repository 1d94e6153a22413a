"""HermiT, run inside this process. Java starts when the first `Hermit` is made."""

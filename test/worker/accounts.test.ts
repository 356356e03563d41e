// One file, since each costs seconds to start.
import "./accounts/signing-in.ts";

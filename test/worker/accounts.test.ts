// One file, since each costs seconds to start.
import "./accounts/signing-in.ts";
import "./accounts/managing.ts";
import "./accounts/teams.ts";
import "./accounts/tokens.ts";
import "./accounts/revoking.ts";
import "./accounts/socket.ts";

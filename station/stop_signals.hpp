#pragma once

namespace station {

/// From now on SIGINT, SIGTERM, SIGHUP and SIGQUIT end nothing by themselves, so that a test can switch the module off
/// and be recorded as aborted. Whoever calls this must keep asking stop_signalled().
void catch_stop_signals();

bool stop_signalled();

}  // namespace station

#pragma once

#include <functional>
#include <stop_token>
#include <string>
#include <thread>

#include "specs/language/text.hpp"
#include "station/settings.hpp"

namespace station {

/// Reads a scanner on a serial port or a USB virtual one, and opens it again after it was unplugged.
class SerialScanner {
public:
    /// Both are called on the scanner's own thread. `trouble` gets an empty text once the port is open.
    SerialScanner(ScannerPort port, std::function<void(const std::string&)> scanned,
                  std::function<void(const Text&)> trouble);

private:
    void serve(const std::stop_token& stop) const;
    void read_scans(int descriptor, const std::stop_token& stop) const;
    void hand_over(const std::string& bytes) const;

    ScannerPort port_;
    std::function<void(const std::string&)> scanned_;
    std::function<void(const Text&)> trouble_;
    std::jthread thread_;
};

}  // namespace station

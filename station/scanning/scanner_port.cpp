#include "station/scanning/scanner_port.hpp"

#include <poll.h>
#include <termios.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <chrono>
#include <cstring>
#include <utility>

#include "drivers/descriptor.hpp"
#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"

namespace station {
namespace {

constexpr int silence_that_ends_scan_ms = 150;  // many scanners send nothing after the code
constexpr auto between_attempts = std::chrono::milliseconds(300);
constexpr std::size_t most_bytes_in_scan = 4'096;
constexpr std::string_view scan_endings = "\r\n\t\x03";

speed_t speed_of(int baud) {
    constexpr auto speeds = std::to_array<std::pair<int, speed_t>>({{1'200, B1200},
                                                                    {2'400, B2400},
                                                                    {4'800, B4800},
                                                                    {9'600, B9600},
                                                                    {19'200, B19200},
                                                                    {38'400, B38400},
                                                                    {57'600, B57600},
                                                                    {115'200, B115200}});
    const auto* const found = std::ranges::find(speeds, baud, &std::pair<int, speed_t>::first);
    if (found == speeds.end()) {
        throw specs::Error(tr("A scanner's port cannot run at {} baud.", baud));
    }
    return found->second;
}

/// Eight data bits, no parity and one stop bit, which is how scanners are delivered.
drivers::Descriptor open_port(const ScannerPort& port) {
    const std::string name = port.device.string();
    drivers::Descriptor opened(port.device, O_RDONLY | O_NOCTTY | O_NONBLOCK);
    if (!opened.is_open()) {
        throw specs::Error(errno == EACCES
                               ? tr("The scanner on {} may not be read. Add this user to the group dialout.", name)
                               : tr("The scanner on {} is not connected.", name));
    }
    if (!opened.lock(LOCK_EX | LOCK_NB)) {
        throw specs::Error(tr("Another program is reading the scanner on {}.", name));
    }
    termios line{};
    const bool is_port = tcgetattr(opened.number(), &line) == 0;
    cfmakeraw(&line);
    line.c_cflag = (line.c_cflag | CLOCAL | CREAD) & ~static_cast<tcflag_t>(CSTOPB | CRTSCTS);
    cfsetspeed(&line, speed_of(port.baud));
    // What was scanned before is dropped: it was meant for another module.
    if (!is_port || tcsetattr(opened.number(), TCSAFLUSH, &line) != 0) {
        throw specs::Error(tr("{} is not a serial port. Correct the scanner's port in the settings.", name));
    }
    return opened;
}

/// As a keyboard scanner's would stand in a field: with visible separators, and no other control characters.
std::string as_typed(const std::string& text) {
    std::string typed;
    for (const char byte : text) {
        if (byte == '\x1D' || byte == '\x1E') {
            typed += byte == '\x1D' ? "␝" : "␞";
        } else if (static_cast<unsigned char>(byte) >= ' ') {
            typed += byte;
        }
    }
    return typed;
}

}  // namespace

SerialScanner::SerialScanner(ScannerPort port, std::function<void(const std::string&)> scanned,
                             std::function<void(const Text&)> trouble)
    : port_(std::move(port)),
      scanned_(std::move(scanned)),
      trouble_(std::move(trouble)),
      thread_([this](const std::stop_token& stop) { serve(stop); }) {}

void SerialScanner::serve(const std::stop_token& stop) const {
    Text told;
    while (!stop.stop_requested()) {
        try {
            const drivers::Descriptor opened = open_port(port_);
            told.clear();
            trouble_(told);
            read_scans(opened.number(), stop);
        } catch (const specs::Error& error) {
            if (std::exchange(told, error.text()) != error.text()) {
                trouble_(told);
            }
        }
        std::this_thread::sleep_for(between_attempts);
    }
}

void SerialScanner::read_scans(int descriptor, const std::stop_token& stop) const {
    std::string scan;
    while (!stop.stop_requested()) {
        pollfd port{descriptor, POLLIN, 0};
        const int ready = poll(&port, 1, silence_that_ends_scan_ms);
        if (ready == 0) {
            hand_over(std::exchange(scan, {}));
        }
        if (ready <= 0) {
            continue;
        }
        std::array<char, 256> bytes{};
        const ssize_t count = read(descriptor, bytes.data(), bytes.size());
        if (count == 0 || (count < 0 && errno != EAGAIN && errno != EINTR)) {
            return;  // unplugged; half a scan is not a serial
        }
        for (ssize_t i = 0; i < count; ++i) {
            if (const char byte = bytes.at(i); scan_endings.find(byte) != std::string_view::npos) {
                hand_over(std::exchange(scan, {}));
            } else if (scan.size() < most_bytes_in_scan) {
                scan += byte;
            }
        }
    }
}

void SerialScanner::hand_over(const std::string& bytes) const {
    // Serials and labels are ASCII and names are UTF-8. A wrong baud rate gives neither.
    if (!specs::is_utf8(bytes) || bytes.find('\0') != std::string::npos) {
        trouble_(tr("The scanner on {} sent something that is not text. Check that it is set to {} baud and UTF-8.",
                    port_.device.string(), port_.baud));
    } else if (const std::string code = as_typed(bytes); !code.empty()) {
        trouble_({});
        scanned_(code);
    }
}

}  // namespace station

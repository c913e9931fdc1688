#pragma once

#include <string>

#include "drivers/descriptor.hpp"
#include "drivers/supply/supply_settings.hpp"
#include "specs/language/text.hpp"

namespace drivers {

/// Lines of text to and from one instrument: over the kernel's USBTMC device, a serial port or TCP. Every failure
/// throws specs::Error. The link must then be dropped, or a late answer would be taken for the next one.
class ScpiLink {
public:
    ScpiLink(Clock& clock, const SupplySettings& settings);

    void send(const std::string& command);
    std::string ask(const std::string& query);  ///< the answer, without its line end

    /// "The supply at ADDRESS `what`."
    [[noreturn]] void fail(const Text& what) const;

private:
    enum class Kind { usbtmc, serial, tcp };

    Descriptor connect_to_host() const;
    Descriptor open_device() const;
    void set_up_serial_port() const;
    void set_up_usbtmc() const;
    bool is_ready(int descriptor, short event, Time deadline) const;
    [[noreturn]] void fail_by_errno(const Phrase& what) const;  ///< making a Text first could change errno

    Clock& clock_;
    const SupplySettings& settings_;
    Descriptor descriptor_;
    Kind kind_ = Kind::tcp;
    Time ready_at_;
};

}  // namespace drivers

#pragma once

#include <optional>
#include <string>

#include "specs/language/text.hpp"
#include "specs/pattern.hpp"

namespace drivers {

/// What a module's controller got wrong on the bus.
struct ControllerFault {
    enum class Kind {
        no_answer,  ///< no chip answers; an empty fixture does the same, so the camera must confirm a module
        dead_chip,
        stuck_busy,
        bad_status,
        data_line,  ///< stuck or bridged
        bad_ram,
    };
    Kind kind = Kind::no_answer;
    Text text;  ///< "data line DB3 is stuck low"
};

/// A module's controller. A faulty one causes no exception. It is driven without read-back from then on, so that the
/// camera can still see what it shows, and fault() says what was wrong.
class Display {
public:
    virtual ~Display() = default;

    /// Resets the controller and turns the display on, with all dots off.
    virtual void initialise() = 0;

    /// Checks the status, the data lines and every bit of RAM, and leaves all dots off.
    /// False when the fixture cannot read, and so nothing was checked.
    virtual bool test_controller() = 0;

    /// Returns once the controller has taken the last byte; the glass follows later.
    /// Throws specs::Error for a pattern of another size, or of more than the 8 characters that an HD44780 can define.
    virtual void show(const specs::Pattern& pattern) = 0;

    /// The cause, if anything has gone wrong so far. Ask after the last pattern: a chip can hang at any time.
    virtual std::optional<ControllerFault> fault() const = 0;
};

}  // namespace drivers

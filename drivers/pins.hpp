#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace drivers {

/// The fixture's lines, apart from the data bus.
enum class Line {
    // To the module: true is high. They have their names from the 6800 bus; drivers/buses says how the others use them.
    rs,
    rw,
    e,
    reset,
    cs1,
    cs2,
    cs3,
    cs4,
    // To the level shifter.
    shifter_direction,  ///< true is towards the module
    shifter_enable,     ///< true connects the data bus
    // True is on, whichever level that takes.
    module_power,
    backlight,
    side_light,  ///< grazes the glass, so that what lies on it glints
    pass_lamp,
    fail_lamp,
    // Inputs.
    lid,    ///< true is closed
    start,  ///< true is pressed
};

inline constexpr std::size_t line_count = static_cast<std::size_t>(Line::start) + 1;
inline constexpr std::array select_lines = {Line::cs1, Line::cs2, Line::cs3, Line::cs4};

std::string_view name_of(Line line);  ///< as in the station's settings
std::optional<Line> line_named(std::string_view name);
std::vector<Line> all_lines();

inline bool goes_to_module(Line line) {
    return line <= Line::cs4;
}

inline bool is_input(Line line) {
    return line == Line::lid || line == Line::start;
}

/// The wires between computer and fixture. They know nothing of order or timing. Any thread may use them.
class Pins {
public:
    virtual ~Pins() = default;

    virtual bool has(Line line) const = 0;
    virtual void set(Line line, bool level) = 0;  ///< does nothing when the line is not wired
    virtual bool get(Line line) = 0;              ///< of an input that is wired

    virtual int data_bits() const = 0;               ///< 8; 4 when only DB4 to DB7 are wired; or none
    virtual void drive_data(std::uint8_t byte) = 0;  ///< makes the data lines outputs; bit n is DBn
    virtual void release_data() = 0;                 ///< makes them inputs
    virtual std::uint8_t read_data() = 0;

    /// Returns once every earlier change has reached the pins. Without it, changes arrive in order but may be delayed.
    virtual void flush() {}
};

}  // namespace drivers

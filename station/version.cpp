#include "station/version.hpp"

namespace station {

std::string program_version() {
    return LCDQC_VERSION;
}

}  // namespace station

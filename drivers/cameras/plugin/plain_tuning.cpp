#include "drivers/cameras/plugin/plain_tuning.hpp"

#include <fmt/core.h>

#include <fstream>
#include <sstream>

#include "drivers/descriptor.hpp"
#include "specs/support/error.hpp"

namespace drivers {

PlainTuning::PlainTuning(const std::string& file)
    : path_(std::filesystem::temp_directory_path() / "lcdqc-tuning-XXXXXX") {
    std::ostringstream read;
    if (!(read << std::ifstream(file).rdbuf())) {
        throw specs::Error(tr("{} cannot be read. Correct camera.tuning_file in the station's settings.", file));
    }
    // libcamera passes over an algorithm whose name it does not know.
    std::string text = read.str();
    for (const char* algorithm : {"\"rpi.denoise\"", "\"rpi.sdn\"", "\"rpi.dpc\""}) {
        if (const std::size_t at = text.find(algorithm); at != std::string::npos) {
            text.insert(at + 1, "x.");
        }
    }
    const Descriptor copy(mkostemp(path_.data(), O_CLOEXEC));
    if (write(copy.number(), text.data(), text.size()) != std::ssize(text)) {
        unlink(path_.c_str());
        throw specs::Error(tr("The camera's tuning cannot be copied to {}. Make room there.", path_));
    }
}

PlainTuning::~PlainTuning() {
    unlink(path_.c_str());
}

}  // namespace drivers

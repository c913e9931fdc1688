#include "station/doctor/bundle.hpp"

#include <fmt/core.h>
#include <sys/utsname.h>
#include <zip.h>

#include <fstream>
#include <opencv2/core/utility.hpp>
#include <regex>
#include <set>
#include <sstream>

#include "db/origin.hpp"
#include "specs/support/file.hpp"
#include "specs/support/strings.hpp"
#include "specs/support/system_message.hpp"
#include "station/recorder/frame_store.hpp"
#include "vision/files/image_file.hpp"

namespace station {
namespace {

namespace fs = std::filesystem;

/// A ZIP file that takes its name only when it is whole.
class Archive {
public:
    explicit Archive(fs::path file)
        : file_(std::move(file)),
          unfinished_(file_.string() + ".part"),
          zip_(zipOpen64(unfinished_.c_str(), APPEND_STATUS_CREATE)) {
        require(zip_ != nullptr);
    }
    ~Archive() {
        if (zip_ != nullptr) {
            zipClose(zip_, nullptr);
        }
        std::error_code ignored;
        fs::remove(unfinished_, ignored);
    }
    Archive(const Archive&) = delete;
    Archive& operator=(const Archive&) = delete;

    void add(const std::string& name, std::string_view bytes) {
        const std::time_t now = std::time(nullptr);
        std::tm local{};
        localtime_r(&now, &local);
        zip_fileinfo info{};
        info.tmz_date.tm_year = local.tm_year;
        info.tmz_date.tm_mon = local.tm_mon;
        info.tmz_date.tm_mday = local.tm_mday;
        require(zipOpenNewFileInZip(zip_, name.c_str(), &info, nullptr, 0, nullptr, 0, nullptr, Z_DEFLATED,
                                    Z_BEST_SPEED) == ZIP_OK &&
                zipWriteInFileInZip(zip_, bytes.data(), bytes.size()) == ZIP_OK && zipCloseFileInZip(zip_) == ZIP_OK);
        names_.push_back(name);
    }

    std::vector<std::string> finish() {
        require(zipClose(std::exchange(zip_, nullptr), nullptr) == ZIP_OK &&
                rename(unfinished_.c_str(), file_.c_str()) == 0);
        return names_;
    }

private:
    void require(bool done) const {
        if (!done) {
            throw specs::Error(
                tr("{} cannot be written: {}. Name another place.", file_.string(), specs::system_message(errno)));
        }
    }

    fs::path file_;
    fs::path unfinished_;
    zipFile zip_;
    std::vector<std::string> names_;
};

std::string contents_or_nothing(const fs::path& file) {
    std::ostringstream bytes;
    bytes << std::ifstream(file, std::ios::binary).rdbuf();
    return bytes.str();
}

/// The kernel, the system, and each shared library with the version in its file's name.
std::string versions() {
    utsname system{};
    uname(&system);
    std::string board = contents_or_nothing("/proc/device-tree/model");
    std::erase(board, '\0');
    std::string text =
        fmt::format("lcdqc {}\nOpenCV {}\n{} {} {} {}\n\n{}\n", db::program_version(), cv::getVersionString(),
                    system.sysname, system.release, system.machine, board, contents_or_nothing("/etc/os-release"));
    std::set<std::string> libraries;
    std::ifstream maps("/proc/self/maps");
    for (std::string line; std::getline(maps, line);) {
        if (line.find(".so") != std::string::npos) {
            libraries.insert(line.substr(line.rfind('/') + 1));
        }
    }
    for (const std::string& library : libraries) {
        text += library + "\n";
    }
    return text;
}

std::string settings_text(const fs::path& file) {
    try {
        return specs::read_text_file(file, specs::mebibyte);  // a password in UTF-16 would not be found
    } catch (const specs::Error& problem) {
        return fmt::format("# {}\n", problem.what());
    }
}

void add_last_frames(Archive& archive, const fs::path& database) {
    const std::vector<FrameStore::Entry> entries = FrameStore(database).entries();
    const auto last = std::find_if(entries.rbegin(), entries.rend(), [](const FrameStore::Entry& entry) {
        return read_circumstances(entry.folder).has_value();
    });
    if (last == entries.rend()) {
        return;
    }
    std::error_code ignored;
    for (const fs::directory_entry& file : fs::directory_iterator(last->folder, ignored)) {
        const std::string bytes = contents_or_nothing(file.path());
        const std::string name = file.path().filename();
        archive.add("frames/" + name, name == circumstances_file ? without_passwords(bytes) : bytes);
    }
}

}  // namespace

std::string without_passwords(const std::string& text) {
    static const std::regex in_url(R"((://[^/\s:]{0,200}:)\S{1,500}@)");
    // To the end of the line, since nothing tells where a password with spaces ends.
    static const std::regex named(
        R"(((pass(word|wd|phrase)|pwd|\bpw|secret|token|密码)[-\w]{0,20}["']?\s{0,20}(=|:|：|is\b)).*)",
        std::regex::icase);
    constexpr std::size_t longest_line = 2000;  // std::regex recurses for each character
    std::istringstream lines(text);
    std::string cleaned;
    for (std::string line; std::getline(lines, line);) {
        line.resize(std::min(line.size(), longest_line));
        const std::string lower = specs::lower_case(line);
        const auto mentions = [&](const char* word) { return lower.find(word) != std::string::npos; };
        if (std::ranges::any_of(std::array{"://", "passw", "passp", "pw", "secret", "token", "密码"}, mentions)) {
            line = std::regex_replace(std::regex_replace(line, in_url, "$1(removed)@"), named, "$1 (removed)");
        }
        cleaned += line + "\n";
    }
    return cleaned;
}

std::vector<std::string> write_bundle(const fs::path& file, const BundleSources& sources) {
    if (std::string start(2, ' '); std::ifstream(file).read(start.data(), 2) && start != "PK") {
        throw specs::Error(tr("{} exists and is no ZIP file, so it was left alone. Name another.", file.string()));
    }
    Archive archive(file);
    archive.add("checks.txt", without_passwords(sources.checks));
    archive.add("versions.txt", versions());
    if (!sources.settings.empty()) {
        archive.add("station.toml", without_passwords(settings_text(sources.settings)));
    }
    for (const char* name : {"lcdqc.1.log", "lcdqc.log"}) {
        if (const std::string log = contents_or_nothing(db::state_folder() / name); !log.empty()) {
            archive.add(name, without_passwords(log));
        }
    }
    if (!sources.view.empty()) {
        archive.add("view.png", vision::encode_png(sources.view));
    }
    add_last_frames(archive, sources.database);
    return archive.finish();
}

}  // namespace station

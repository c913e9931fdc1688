#include "specs/support/file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <cstdio>
#include <system_error>

#include "specs/support/c_handle.hpp"
#include "specs/support/charset.hpp"
#include "specs/support/error.hpp"
#include "specs/support/system_message.hpp"

namespace specs {
namespace {

void close_file(std::FILE* file) {
    std::fclose(file);
}

using File = CHandle<std::FILE, close_file>;

enum class FileAction { read, write };

[[noreturn]] void refuse(FileAction action, const std::filesystem::path& file, int cause) {
    const bool access = cause == EACCES || cause == EPERM || cause == EROFS;
    const Text remedy = access            ? tr("Check its permissions and its folder's.")
                        : cause == ENOSPC ? tr("Free some space.")
                        : cause == EISDIR ? tr("Name a file, not a folder.")
                                          : tr("Check the path.");
    throw Error(action == FileAction::read
                    ? tr("Cannot read {}: {}. {}", file.string(), system_message(cause), remedy)
                    : tr("Cannot write {}: {}. {}", file.string(), system_message(cause), remedy));
}

Text describe_bytes(std::size_t bytes) {
    if (bytes >= mebibyte) {
        return fmt::format("{} MiB", bytes / mebibyte);
    }
    return bytes >= kibibyte ? Text(fmt::format("{} KiB", bytes / kibibyte)) : tr("{} bytes", bytes);
}

bool write_all(std::FILE* stream, std::string_view bytes) {
    return (bytes.empty() || std::fwrite(bytes.data(), 1, bytes.size(), stream) == bytes.size()) &&
           std::fflush(stream) == 0;
}

}  // namespace

std::string read_file(const std::filesystem::path& file, std::size_t max_bytes) {
    const File stream(std::fopen(file.c_str(), "rbe"));
    if (!stream) {
        refuse(FileAction::read, file, errno);
    }
    std::error_code no_size;  // a pipe has none, and is measured as it is read
    const std::uintmax_t size = std::filesystem::file_size(file, no_size);
    bool too_large = !no_size && size > max_bytes;
    std::string bytes;
    bytes.reserve(no_size || too_large ? 0 : size);
    std::array<char, 64 * kibibyte> block{};
    while (!too_large && std::feof(stream.get()) == 0) {
        bytes.append(block.data(), std::fread(block.data(), 1, block.size(), stream.get()));
        if (std::ferror(stream.get()) != 0) {
            refuse(FileAction::read, file, errno);
        }
        too_large = bytes.size() > max_bytes;
    }
    if (too_large) {
        throw Error(tr("{} is larger than the limit of {}. Check that it is the right file.", file.string(),
                       describe_bytes(max_bytes)));
    }
    return bytes;
}

std::string read_text_file(const std::filesystem::path& file, std::size_t max_bytes) {
    const std::string bytes = read_file(file, max_bytes);
    return naming_errors(file.string(), [&] { return decode_text(bytes); });
}

void write_file(const std::filesystem::path& file, std::string_view bytes) {
    std::error_code ignored;
    if (std::filesystem::exists(file, ignored) && !std::filesystem::is_regular_file(file, ignored)) {
        // A pipe or a device must be written to, not replaced.
        const File stream(std::fopen(file.c_str(), "wbe"));
        if (!stream || !write_all(stream.get(), bytes)) {
            refuse(FileAction::write, file, errno);
        }
        return;
    }
    static std::atomic<unsigned> serial = 0;
    const std::filesystem::path linked = std::filesystem::canonical(file, ignored);
    const std::filesystem::path target = linked.empty() ? file : linked;
    const std::filesystem::path draft = target.parent_path() / fmt::format(".lcdqc-{}-{}", getpid(), serial++);
    const File stream(std::fopen(draft.c_str(), "wbxe"));
    if (!stream) {
        refuse(FileAction::write, file, errno);
    }
    if (!write_all(stream.get(), bytes) || fsync(fileno(stream.get())) != 0 ||
        std::rename(draft.c_str(), target.c_str()) != 0) {
        const int cause = errno;
        std::filesystem::remove(draft, ignored);
        refuse(FileAction::write, file, cause);
    }
}

}  // namespace specs

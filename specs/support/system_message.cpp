#include "specs/support/system_message.hpp"

#include <cerrno>
#include <map>
#include <system_error>

namespace specs {

Text system_message(int error_number) {
    // The C library translates only into the language of the whole process, and only where its locale is installed.
    static const std::map<int, Phrase> usual{
        {EPERM, phrase("Operation not permitted")},
        {ENOENT, phrase("No such file or directory")},
        {EIO, phrase("Input/output error")},
        {ENXIO, phrase("No such device or address")},
        {EACCES, phrase("Permission denied")},
        {EBUSY, phrase("Device or resource busy")},
        {EEXIST, phrase("File exists")},
        {ENODEV, phrase("No such device")},
        {ENOTDIR, phrase("Not a directory")},
        {EISDIR, phrase("Is a directory")},
        {EINVAL, phrase("Invalid argument")},
        {ENOSPC, phrase("No space left on device")},
        {EROFS, phrase("Read-only file system")},
        {ENAMETOOLONG, phrase("File name too long")},
        {ETIMEDOUT, phrase("Connection timed out")},
        {ECONNREFUSED, phrase("Connection refused")},
        {EHOSTDOWN, phrase("Host is down")},
        {EHOSTUNREACH, phrase("No route to host")},
        {ENETUNREACH, phrase("Network is unreachable")},
        {ESTALE, phrase("Stale file handle")},
        {EDQUOT, phrase("Disk quota exceeded")},
    };
    const auto found = usual.find(error_number);
    return found == usual.end() ? Text(std::generic_category().message(error_number)) : Text(found->second);
}

}  // namespace specs

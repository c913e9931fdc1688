#include "drivers/supply/scpi_link.hpp"

#include <fmt/core.h>
#include <linux/usb/tmc.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <termios.h>

#include <array>
#include <regex>

#include "specs/support/c_handle.hpp"
#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"
#include "specs/support/system_message.hpp"

namespace drivers {
namespace {

constexpr std::size_t longest_answer = 256;
constexpr Phrase check_the_link =
    phrase("Check that it is on and connected, and supply.address in the station's settings");

// Time-outs are by the computer's clock, whatever the bench's is.
Time real_now() {
    return std::chrono::steady_clock::now();
}

}  // namespace

ScpiLink::ScpiLink(Clock& clock, const SupplySettings& settings)
    : clock_(clock),
      settings_(settings),
      descriptor_(settings.address.starts_with('/') ? open_device() : connect_to_host()) {
    if (isatty(descriptor_.number()) != 0) {
        kind_ = Kind::serial;
        set_up_serial_port();
    } else if (settings.address.starts_with('/')) {
        kind_ = Kind::usbtmc;
        set_up_usbtmc();
    }
}

void ScpiLink::fail(const Text& what) const {
    throw specs::Error(tr("The supply at {} {}.", settings_.address, what));
}

void ScpiLink::fail_by_errno(const Phrase& what) const {
    const Text cause = specs::system_message(errno);
    fail(tr("{} ({}). {}", what, cause, check_the_link));
}

Descriptor ScpiLink::open_device() const {
    Descriptor device(settings_.address, O_RDWR | O_NOCTTY | O_NONBLOCK);
    if (!device.is_open() && errno == EACCES) {
        fail(tr("may not be used by this user. Run `sudo adduser $USER dialout` and log in again"));
    }
    if (!device.is_open()) {
        fail_by_errno(phrase("cannot be opened"));
    }
    return device;
}

Descriptor ScpiLink::connect_to_host() const {
    std::smatch parts;
    const bool is_split = std::regex_match(settings_.address, parts, std::regex(R"((?:\[(.+)\]|([^:]+))(?::(\d+))?)"));
    const std::string host = is_split ? parts.str(1) + parts.str(2) : settings_.address;
    const std::string port = is_split && parts[3].matched ? parts.str(3) : std::to_string(settings_.model.tcp_port);
    const addrinfo wanted{.ai_socktype = SOCK_STREAM};
    addrinfo* found = nullptr;
    if (const int problem = getaddrinfo(host.c_str(), port.c_str(), &wanted, &found); problem != 0) {
        fail(tr("cannot be found ({}). {}", gai_strerror(problem), check_the_link));
    }
    const specs::CHandle<addrinfo, freeaddrinfo> owner(found);

    int problem = 0;
    for (; found != nullptr; found = found->ai_next) {
        Descriptor link(socket(found->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0));
        socklen_t size = sizeof(problem);
        if (connect(link.number(), found->ai_addr, found->ai_addrlen) != 0 && errno != EINPROGRESS) {
            problem = errno;
        } else if (!is_ready(link.number(), POLLOUT, real_now() + settings_.time_out)) {
            problem = ETIMEDOUT;
        } else if (getsockopt(link.number(), SOL_SOCKET, SO_ERROR, &problem, &size) == 0 && problem == 0) {
            const int yes = 1;  // some instruments read one command from each packet
            setsockopt(link.number(), IPPROTO_TCP, TCP_NODELAY, &yes, sizeof(yes));
            return link;
        }
    }
    errno = problem;
    fail_by_errno(phrase("cannot be reached"));
}

void ScpiLink::set_up_serial_port() const {
    termios port{};
    tcgetattr(descriptor_.number(), &port);
    cfmakeraw(&port);
    port.c_cflag = (port.c_cflag | CLOCAL | CREAD) & ~(CSTOPB | CRTSCTS);
    port.c_iflag &= ~IXOFF;
    if (cfsetspeed(&port, settings_.baud) != 0 || tcsetattr(descriptor_.number(), TCSANOW, &port) != 0) {
        fail(tr("cannot be set to {} baud. Correct supply.baud in the station's settings", settings_.baud));
    }
    tcflush(descriptor_.number(), TCIFLUSH);
}

void ScpiLink::set_up_usbtmc() const {
    // USBTMC reads cannot be polled, so the kernel driver must apply the time-out.
    auto time_out_ms = static_cast<std::uint32_t>(milliseconds_in(settings_.time_out));
    if (ioctl(descriptor_.number(), USBTMC_IOCTL_SET_TIMEOUT, &time_out_ms) != 0) {
        fail(tr("is neither a USBTMC device nor a serial port. Correct supply.address in the station's settings"));
    }
}

bool ScpiLink::is_ready(int descriptor, short event, Time deadline) const {
    pollfd waited{descriptor, event};
    int ready = 0;
    do {
        const auto left = std::chrono::ceil<std::chrono::milliseconds>(std::max(deadline - real_now(), Duration{}));
        ready = poll(&waited, 1, static_cast<int>(left.count()));
    } while (ready < 0 && errno == EINTR);
    return ready > 0;
}

void ScpiLink::send(const std::string& command) {
    clock_.wait_until(ready_at_);
    const std::string line = command + (kind_ == Kind::serial ? settings_.model.serial_line_end : "\n");
    const ssize_t sent = kind_ == Kind::tcp ? ::send(descriptor_.number(), line.data(), line.size(), MSG_NOSIGNAL)
                                            : write(descriptor_.number(), line.data(), line.size());
    if (sent != std::ssize(line)) {
        fail_by_errno(phrase("is lost"));
    }
    ready_at_ = clock_.now() + settings_.model.pause;
}

std::string ScpiLink::ask(const std::string& query) {
    send(query);
    if (kind_ == Kind::usbtmc) {
        clock_.wait_until(ready_at_);  // a read is a request too
    }
    const Time deadline = real_now() + settings_.time_out;
    std::string answer;
    while (answer.find('\n') == std::string::npos && answer.size() < longest_answer) {
        const bool in_time = kind_ == Kind::usbtmc || is_ready(descriptor_.number(), POLLIN, deadline);
        std::array<char, longest_answer> bytes{};
        const ssize_t count = in_time ? read(descriptor_.number(), bytes.data(), bytes.size()) : -1;
        if (!in_time || (count < 0 && errno == ETIMEDOUT)) {
            fail(tr("did not answer {} within {:g} s. {}", query, milliseconds_in(settings_.time_out) / 1000,
                    check_the_link));
        }
        if (count <= 0) {
            errno = count == 0 ? ECONNRESET : errno;
            fail_by_errno(phrase("is lost"));
        }
        answer.append(bytes.data(), count);
        if (kind_ == Kind::usbtmc) {
            break;  // one read is one whole message, with or without a line end
        }
    }
    std::erase(answer, '\0');
    return specs::trim(answer);
}

}  // namespace drivers

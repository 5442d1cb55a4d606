/* Makes a statically linked glibc look up host names in /etc/hosts and the DNS, and nowhere else.
 *
 * It would otherwise load each module that the user's /etc/nsswitch.conf names, such as systemd's
 * `myhostname`. Those are built for the user's glibc, and can crash a program that has another. */

#include <stdlib.h>

#ifdef __GLIBC__
#include <nss.h>

#if !__GLIBC_PREREQ(2, 34)
#error "build with glibc 2.34 or later, which needs no module for files and DNS"
#endif

__attribute__((constructor)) static void use_built_in_lookups(void) {
    __nss_configure_lookup("hosts", "files dns");
}
#endif

package web

import (
	"net/http"
	"net/netip"
	"slices"
	"strings"
)

func parseNetwork(text string) (netip.Prefix, error) {
	if address, err := netip.ParseAddr(text); err == nil {
		address = address.Unmap()
		return address.Prefix(address.BitLen())
	}
	return netip.ParsePrefix(text)
}

// withoutProxy gives the request as if the site stood at the root of the host that the reader asked.
func (s *Server) withoutProxy(r *http.Request) *http.Request {
	prefix := s.options.Prefix
	if prefix == "" && s.proxies == nil {
		return r
	}
	inner, address := *r, *r.URL
	inner.URL = &address
	if rest, ok := strings.CutPrefix(address.Path, prefix); ok && (rest == "" || rest[0] == '/') {
		address.Path = "/" + strings.TrimPrefix(rest, "/")
		address.RawPath = strings.TrimPrefix(address.RawPath, prefix)
	}
	if host := s.forwarded(r, "X-Forwarded-Host"); host != "" {
		inner.Host = host
	}
	return &inner
}

func (s *Server) trusts(address netip.Addr) bool {
	return slices.ContainsFunc(s.proxies, func(network netip.Prefix) bool { return network.Contains(address) })
}

func peer(r *http.Request) netip.Addr {
	address, _ := netip.ParseAddrPort(r.RemoteAddr) // a Unix socket has none, and its clients count as one
	return address.Addr().Unmap().WithZone("")
}

// forwarded is the outermost value of a proxy's header, if a trusted proxy sent it.
func (s *Server) forwarded(r *http.Request, header string) string {
	if !s.trusts(peer(r)) {
		return ""
	}
	first, _, _ := strings.Cut(r.Header.Get(header), ",")
	return strings.TrimSpace(first)
}

// client names who is asking, for rate limits: the nearest address that is not a trusted proxy.
// An IPv6 client has a whole /64 to choose from, so that is its name.
func (s *Server) client(r *http.Request) string {
	address := peer(r)
	for _, hop := range slices.Backward(strings.Split(strings.Join(r.Header.Values("X-Forwarded-For"), ","), ",")) {
		next, err := netip.ParseAddr(strings.TrimSpace(hop))
		if err != nil || !s.trusts(address) {
			break
		}
		address = next.Unmap().WithZone("")
	}
	if address.Is6() {
		return netip.PrefixFrom(address, 64).Masked().String()
	}
	return address.String()
}

func (s *Server) secure(r *http.Request) bool {
	if s.public != nil {
		return s.public.Scheme == "https"
	}
	return r.TLS != nil || s.forwarded(r, "X-Forwarded-Proto") == "https"
}

// absolute gives the whole URL of a path of the site.
func (s *Server) absolute(r *http.Request, path string) string {
	scheme, host := "http://", r.Host
	if s.secure(r) {
		scheme = "https://"
	}
	if s.public != nil {
		host = s.public.Host
	}
	return scheme + host + s.options.Prefix + path
}

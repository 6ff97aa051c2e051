package web

func (s *Server) cardRoutes(routes) {}

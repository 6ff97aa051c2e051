package web

import (
	"errors"
	"fmt"
	"net/http"
	"strings"

	"github.com/ocrsearch/ocrsearch"
)

type loginView struct {
	Name, Next string
	Failure    *failureView
}

func (s *Server) loginPage(c *request) error {
	next := localPath(c.Query("next"), "/staff")
	if c.session != "" {
		return c.redirect(next)
	}
	return c.render(http.StatusOK, "login", c.say("login.title"), loginView{Next: next})
}

func (s *Server) logIn(c *request) error {
	view := loginView{Name: strings.TrimSpace(c.PostForm("name")), Next: localPath(c.PostForm("next"), "/staff")}
	secret, err := s.startSession(c, view.Name, c.PostForm("password"))
	if err != nil {
		var status int
		if status, view.Failure = c.refusal(err); view.Failure == nil {
			return err
		}
		return c.render(status, "login", c.say("login.title"), view)
	}
	c.setCookie(sessionCookie, secret, 0)
	return c.redirect(view.Next)
}

// startSession counts only the tries that fail against the limits.
func (s *Server) startSession(c *request, name, password string) (string, error) {
	forgiveClient, err := s.logInsByClient.take(s.client(c.Request))
	if err != nil {
		return "", err
	}
	forgiveName, err := s.logInsByName.take(strings.ToLower(fmt.Sprintf("%.64s", name)))
	if err != nil {
		return "", err
	}
	session, err := s.archive.LogIn(c.ctx, name, password)
	if errors.Is(err, ocrsearch.ErrDenied) {
		s.options.Logger.Warn("log-in refused", "client", s.client(c.Request))
		return "", fail(http.StatusUnauthorized, "wrong_password", "the name or the password is wrong")
	}
	forgiveClient()
	forgiveName()
	return session.Secret, err
}

func (s *Server) logOut(c *request) error {
	if err := s.archive.LogOut(c.ctx, c.session); err != nil {
		return err
	}
	c.setCookie(sessionCookie, "", -1)
	return c.redirect("/")
}

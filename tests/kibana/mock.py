"""A stand-in for Kibana or Dashboards on loopback. It keeps the import route's rules and records what it was sent."""

import json
import ssl
import threading
from email import message_from_bytes
from http.server import BaseHTTPRequestHandler, HTTPServer


class MockKibana(HTTPServer):
    """`answer`, where set, is the (status, body, headers) of every reply. A status of None hangs up."""

    def __init__(self, certificates=None, dashboards=False):
        super().__init__(("127.0.0.1", 0), _Handler)
        if certificates:
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            context.load_cert_chain(certificates / "node.pem", certificates / "node.key")
            self.socket = context.wrap_socket(self.socket, server_side=True)
        self.url = f"{'https' if certificates else 'http'}://127.0.0.1:{self.server_port}"
        self.own, self.tenant = "osd" if dashboards else "kbn", None
        self.requests, self.imported, self.spaces, self.answer = [], [], set(), None

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=(0.005,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        known = self.path.partition("/api/spaces/space/")[2] in self.server.spaces
        self._reply(lambda: (200, {}) if known else (404, {"message": "Not Found"}))

    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"]))
        self._reply(lambda: self._import(body))

    def _import(self, body):
        if not self.path.endswith("/api/saved_objects/_import?overwrite=true"):
            return 404, {"message": "Not Found"}
        if f"{self.server.own}-xsrf" not in self.headers or f"{self.server.own}-version" in self.headers:
            return 400, {"message": f"Request must contain a {self.server.own}-xsrf header."}
        self.server.tenant = self.headers["securitytenant"]
        form = message_from_bytes(f"Content-Type: {self.headers['Content-Type']}\r\n\r\n".encode() + body)
        (part,) = form.get_payload()
        name = part.get_param("name", header="content-disposition")
        if name != "file" or not part.get_filename().endswith(".ndjson"):
            return 400, {"message": "Invalid file"}
        self.server.imported = [json.loads(line) for line in part.get_payload().splitlines()]
        results = [{"type": each["type"], "id": each["id"]} for each in self.server.imported]
        if "/s/" in self.path:  # as when the default space has these ids already
            results = [each | {"destinationId": f"new-{each['type']}"} for each in results]
        return 200, {"success": True, "successCount": len(results), "successResults": results}

    def _reply(self, usual):
        self.server.requests.append((self.path, self.headers.get("Authorization")))
        status, body, headers = self.server.answer or (*usual(), {})
        if status is None:
            return
        data = body if isinstance(body, bytes) else json.dumps(body).encode()
        self.send_response(status)
        for name, value in {"Content-Length": str(len(data)), **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(data)

    def log_message(self, *_):
        pass

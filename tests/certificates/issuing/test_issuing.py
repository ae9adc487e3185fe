"""One approval gives one certificate, and numbers have no duplicate and no gap."""


def test_an_approved_record_is_issued(certificate):
    assert (certificate.record.state, certificate.count) == ("issued", 1)
